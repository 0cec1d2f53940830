//! The byte strings of registers.

use regsmith_codegen::model::{ByteString, Device, Register};

/// A register's fields of more than 64 bits.
pub fn of<'a>(device: &'a Device, register: &Register) -> &'a [ByteString] {
    &device[device[register.decl].layout].strings
}

/// Whether a register has neither fields nor byte strings, and so is one plain value.
pub fn is_plain(device: &Device, register: &Register) -> bool {
    register.fields.is_empty() && of(device, register).is_empty()
}

/// `register.string`, as a field is named.
pub fn full_name(register: &Register, string: &ByteString) -> String {
    format!("{}.{}", register.name, string.name)
}
