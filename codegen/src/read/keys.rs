//! The keys that each level of a spec takes, besides [`NOTES`].

/// Prose, allowed at every level but [`BUS`] and [`SCALE`].
pub const NOTES: &[&str] = &["doc", "source", "uncertain"];

/// The top level.
pub const DEVICE: &[&str] = &[
    "regsmith",
    "device",
    "extends",
    "remove",
    "flat",
    "address_bits",
    "addressing",
    "byte_order",
    "page_select",
    "bus",
    "enums",
    "layouts",
    "registers",
    "blocks",
    "fields",
    "rules",
    "variants",
    "commands",
    "buffers",
];
/// `bus`.
pub const BUS: &[&str] = &["i2c", "spi"];
/// `bus.i2c`.
pub const I2C: &[&str] = &[
    "address",
    "max_clock",
    "read",
    "burst_write",
    "burst_read",
    "burst_flag",
    "max_burst",
    "accept",
];
/// `bus.spi`.
pub const SPI: &[&str] = &[
    "read_flag",
    "write_flag",
    "address_mask",
    "dummy_bytes",
    "max_clock",
    "mode",
    "burst_write",
    "burst_read",
    "burst_flag",
    "max_burst",
    "accept",
];
/// An entry under `registers`.
pub const REGISTER: &[&str] = &[
    "address",
    "page",
    "width",
    "byte_order",
    "access",
    "reset",
    "volatile",
    "count",
    "index",
    "stride",
    "write_before",
    "write_last",
    "layout",
    "fields",
    "accept",
];
/// An entry under `blocks`.
pub const BLOCK: &[&str] = &[
    "address",
    "page",
    "count",
    "index",
    "stride",
    "registers",
    "fields",
];
/// An entry under `layouts`.
pub const LAYOUT: &[&str] = &["width", "fields"];
/// An entry under any `fields`.
pub const FIELD: &[&str] = &[
    "bits",
    "read_bits",
    "access",
    "signed",
    "values",
    "range",
    "scale",
    "fixed",
    "trigger",
    "resets",
    "on_write",
    "on_read",
    "mirrors",
    "accept",
];
/// The long form of a named value.
pub const VALUE: &[&str] = &["code"];
/// `scale`.
pub const SCALE: &[&str] = &["unit", "step", "offset", "points", "approximate"];
/// An item of `rules`.
pub const RULE: &[&str] = &["name", "when", "require", "accept"];
/// An entry under `variants`.
pub const VARIANT: &[&str] = &["fixed", "allow", "accept"];
/// An entry under `commands`.
pub const COMMAND: &[&str] = &["opcode", "input", "output", "dummy_bytes", "resets"];
/// A command's `input` or `output`.
pub const PAYLOAD: &[&str] = &["width", "byte_order", "fields"];
/// An entry under `buffers`.
pub const BUFFER: &[&str] = &["address", "page", "access", "burst"];
