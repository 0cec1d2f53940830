//! Names and prose that have broken register tools.

use super::Builder;
use crate::Yaml;

/// No two of these give the same identifier.
#[rustfmt::skip]
pub const AWKWARD: &[&str] = &[
    "type", "gen", "self", "fn", "match", "loop", "async", "crate", "super", "box", "ref", "mod",
    "int", "char", "default", "register", "volatile", "switch", "class", "template", "errno", "EOF",
    "off", "no", "null", "true", "1e3",
    "bits", "new", "reset", "get", "at", "all", "code", "value", "index", "from_bits", "clone",
    "Result", "Option", "None", "Ok", "Controls", "Debug", "u8", "map", "access", "core",
    "100hz", "3 wire", "rx/tx", "low-pass", "AutoGain", "-6 dB", "+12 dB", "I2C_EN",
];

const PLAIN: &[&str] = &["gain", "mode", "rate", "level", "trim", "phase", "limit"];

const PROSE: &[&str] = &[
    "Plain words.",
    "Ends a comment */ and starts /* one.",
    "Ends in a backslash \\",
    "Vec<n>, table[3], a | b, __x__ and `code`.",
    "Two lines.\n\n    An indented line.",
    "{{#include x}} ??/ & 5 µs at 25 °C",
];

impl Builder {
    /// A name that nothing else in the spec has.
    pub(super) fn name(&mut self) -> String {
        self.names += 1;
        if self.one_in(3)
            && let Some(name) = self.awkward.pop()
        {
            return name.to_owned();
        }
        format!("{}{}", self.pick(PLAIN), self.names)
    }

    /// Now and then adds prose to a mapping.
    pub(super) fn annotated(&mut self, mut node: Yaml) -> Yaml {
        for (key, times) in [("doc", 4), ("source", 12), ("uncertain", 12)] {
            if self.one_in(times) {
                node.set(key, self.pick(PROSE));
            }
        }
        node
    }
}
