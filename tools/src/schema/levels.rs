//! The keys of each level of a spec, with what an editor says of them.

use regsmith_codegen::limits;
use serde_json::{Value, json};

use super::builder::Level;
use super::forms::{either, keyword, named, number, numbers, one_or_more, reference};

/// The levels below the top, and the mappings that have a short form.
pub fn all() -> Vec<(&'static str, Value)> {
    let bus = Level::default().of("i2c", "i2c", "The I2C interface.").of(
        "spi",
        "spi",
        "The SPI interface.",
    );
    let value = Level::default().of(
        "code",
        "codes",
        "A code, a pattern such as `0b11x`, a range, or a list of them. The first is written.",
    );
    let payload = Level::default().value().byte_order();
    vec![
        ("bus", bus.finish()),
        ("i2c", i2c()),
        ("spi", spi()),
        ("register", register()),
        ("block", block()),
        ("layout", Level::default().value().with_notes()),
        ("field", field()),
        ("value", value.with_notes()),
        ("scale", scale()),
        ("rule", rule()),
        ("variant", variant()),
        ("command", command()),
        ("payload", payload.with_notes()),
        ("buffer", buffer()),
        (
            "fields",
            named(either([reference("field"), reference("bits")])),
        ),
        (
            "values",
            named(either([reference("value"), reference("codes")])),
        ),
        ("tests", named(one_or_more(reference("text")))),
    ]
}

pub fn device() -> Value {
    let version = json!({"enum": [1, "1", "1.0"]});
    let rules = json!({"type": ["array", "null"], "items": reference("rule")});
    Level::default()
        .key("regsmith", version, "The version of the spec format: 1.")
        .of(
            "device",
            "text",
            "The chip's name, which also names the generated files.",
        )
        .of(
            "extends",
            "text",
            "A spec that this one is laid over, by its path from this file's folder.",
        )
        .key(
            "remove",
            one_or_more(reference("text")),
            "Parts of the extended spec to leave out, such as `registers.control.fields.mute`.",
        )
        .of(
            "flat",
            "flag",
            "Field names are unique across the chip, so the whole-chip images get every accessor.",
        )
        .key(
            "address_bits",
            numbers(&[8, 16]),
            "The width of a sub-address; 8 unless stated.",
        )
        .key(
            "addressing",
            keyword(&["bytes", "registers"]),
            "`bytes` (default): a 16-bit register takes two addresses. `registers`: it takes one.",
        )
        .byte_order()
        .of(
            "page_select",
            "text",
            "The field that selects the page, as `register.field`.",
        )
        .of("bus", "bus", "How the chip is reached.")
        .named(
            "enums",
            "values",
            "Named values that several fields share, by name.",
        )
        .named(
            "layouts",
            "layout",
            "Fields that several registers share, by name.",
        )
        .named("registers", "register", "The registers, by name.")
        .named(
            "blocks",
            "block",
            "Groups of registers that can repeat as a whole, by name.",
        )
        .of("fields", "fields", "Fields that span registers, by name.")
        .key(
            "rules",
            rules,
            "What the settings must keep to. A write that breaks one is refused.",
        )
        .named(
            "variants",
            "variant",
            "The members of a chip family, by name.",
        )
        .named(
            "commands",
            "command",
            "Opcodes that are sent in place of a sub-address, by name.",
        )
        .named(
            "buffers",
            "buffer",
            "FIFOs: addresses that take or give any number of bytes.",
        )
        .with_notes()
}

fn i2c() -> Value {
    Level::default()
        .key(
            "address",
            one_or_more(number(0, 0x7F)),
            "The 7-bit address, without the read/write bit. A list where pins choose, the first \
             being the default.",
        )
        .key(
            "read",
            keyword(&["addressed", "stop_first", "reply"]),
            "`addressed` (default): sub-address, repeated start. `stop_first`: a stop in between. \
             `reply`: no sub-address; a readable register's address is its place in the reply.",
        )
        .bursts()
        .accept()
        .with_notes()
}

fn dummy_bytes() -> Value {
    number(0, limits::DUMMY_BYTES.into())
}

fn spi() -> Value {
    Level::default()
        .key(
            "read_flag",
            number(0, 0xFFFF),
            "OR-ed into the address of a read.",
        )
        .key(
            "write_flag",
            number(0, 0xFFFF),
            "OR-ed into the address of a write.",
        )
        .key(
            "address_mask",
            number(1, 0xFFFF),
            "The bits of an address that are sent.",
        )
        .key(
            "dummy_bytes",
            dummy_bytes(),
            "The filler bytes between a read's address and data.",
        )
        .key("mode", number(0, 3), "The SPI mode, 0 to 3.")
        .bursts()
        .accept()
        .with_notes()
}

fn register() -> Value {
    Level::default()
        .of(
            "address",
            "integer",
            "Its first sub-address. In a block, it counts from the block's.",
        )
        .page()
        .value()
        .byte_order()
        .of(
            "access",
            "access",
            "`rw` (default), `ro` (read-only) or `wo` (write-only).",
        )
        .key(
            "reset",
            one_or_more(reference("integer")),
            "Its value after a reset; `x` digits count as 0. Leave it out if it is unknown. An \
             array takes one value or a list.",
        )
        .of(
            "volatile",
            "flag",
            "The chip may change it, so it is read again before each modify and never resent \
             unasked.",
        )
        .repeats()
        .key(
            "write_before",
            one_or_more(reference("text")),
            "A register, or a list, that this one must precede when both are sent.",
        )
        .of(
            "write_last",
            "flag",
            "It is sent after all other registers.",
        )
        .of(
            "layout",
            "text",
            "An entry under `layouts`, in place of `width` and `fields`.",
        )
        .accept()
        .with_notes()
}

fn block() -> Value {
    Level::default()
        .of(
            "address",
            "integer",
            "The address from which its registers count; 0 unless stated.",
        )
        .page()
        .repeats()
        .named("registers", "register", "Its registers, by name.")
        .of(
            "fields",
            "fields",
            "Fields that span its registers, by name.",
        )
        .with_notes()
}

fn field() -> Value {
    Level::default()
        .of(
            "bits",
            "bits",
            "`6` or `5:0`. A split field lists `register.5:0` slices, the most significant first.",
        )
        .of(
            "read_bits",
            "bits",
            "Where it is read back, if not where it is written.",
        )
        .of(
            "access",
            "access",
            "`rw`, `ro` or `wo`; by default, whatever its registers allow.",
        )
        .of("signed", "flag", "Its code is a two's complement number.")
        .key(
            "values",
            either([reference("values"), reference("text")]),
            "Names for its codes, or an entry under `enums`. An unlisted code cannot be written.",
        )
        .of(
            "range",
            "range",
            "The codes that may be written, such as `4..59`, both ends included.",
        )
        .of(
            "scale",
            "scale",
            "The physical quantity that its codes stand for.",
        )
        .key(
            "fixed",
            either([reference("integer"), reference("flag")]),
            "The code that is always written. The field then has no accessors.",
        )
        .key(
            "trigger",
            keyword(&["self_clearing", "rising_edge"]),
            "A written 1 starts an action, and is sent only when asked for. `rising_edge` writes 0 \
             and then 1.",
        )
        .key(
            "resets",
            either([reference("flag"), keyword(&["all"])]),
            "The trigger resets the chip. `true`: every register but its own. `all`: that one too.",
        )
        .key(
            "on_write",
            keyword(&["clear", "set", "toggle"]),
            "What a written 1 does to the bit. It is sent only when asked for.",
        )
        .key(
            "on_read",
            keyword(&["clear"]),
            "A read clears it, so its register is read only when asked for.",
        )
        .of(
            "mirrors",
            "bits",
            "The bits that this read-only field repeats.",
        )
        .accept()
        .with_notes()
}

fn scale() -> Value {
    Level::default()
        .of("unit", "text", "The unit, such as `dB`.")
        .of(
            "step",
            "quantity",
            "The quantity per code: a decimal or a fraction, with or without its unit: `1/16`, `12.5kHz`.",
        )
        .of(
            "offset",
            "quantity",
            "The quantity at code 0; 0 unless stated.",
        )
        .named(
            "points",
            "quantity",
            "Codes with their quantities, joined by straight lines; in place of `step`.",
        )
        .of(
            "approximate",
            "flag",
            "The datasheet gives only these landmarks.",
        )
        .finish()
}

fn rule() -> Value {
    Level::default()
        .of(
            "name",
            "text",
            "The name by which errors and extending specs refer to it.",
        )
        .of(
            "when",
            "tests",
            "Fields, each with a value, a pattern or a list. The rule applies when all match.",
        )
        .of(
            "require",
            "tests",
            "Fields, each with the values that it must then hold.",
        )
        .accept()
        .with_notes()
}

fn variant() -> Value {
    Level::default()
        .of(
            "fixed",
            "tests",
            "Fields, each with the value that it must hold. They get no setter.",
        )
        .of(
            "allow",
            "tests",
            "Fields, each with the list of values that it is narrowed to.",
        )
        .accept()
        .with_notes()
}

fn command() -> Value {
    Level::default()
        .key(
            "opcode",
            number(0, 0xFFFF),
            "Sent in place of a sub-address, with no mask or flag.",
        )
        .of("input", "payload", "The bytes that follow the opcode.")
        .of("output", "payload", "The bytes that the chip answers.")
        .key(
            "dummy_bytes",
            dummy_bytes(),
            "The filler bytes before the answer, on SPI.",
        )
        .of("resets", "flag", "It resets the chip.")
        .with_notes()
}

fn buffer() -> Value {
    Level::default()
        .key("address", number(0, 0xFFFF), "Its sub-address.")
        .page()
        .of(
            "access",
            "access",
            "`rw` (default), `ro` (read-only) or `wo` (write-only).",
        )
        .of(
            "burst",
            "flag",
            "A transfer of several bytes carries the bus's `burst_flag`.",
        )
        .with_notes()
}
