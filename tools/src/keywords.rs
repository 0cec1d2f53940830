//! How a spec spells its choices.

pub use regsmith_codegen::read::keys::{ADDRESSINGS, BYTE_ORDERS, COVERS, READ_STYLES};

/// The word for `choice`, in one of the reader's lists.
pub fn keyword<T: PartialEq>(list: &[(&'static str, T)], choice: T) -> &'static str {
    let row = list.iter().find(|(_, own)| *own == choice);
    row.map_or("", |(word, _)| word)
}
