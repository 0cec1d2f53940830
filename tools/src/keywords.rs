//! How a spec spells its choices.

use regsmith_codegen::model::{Addressing, ByteOrder, ReadStyle};

pub fn addressing(addressing: Addressing) -> &'static str {
    match addressing {
        Addressing::Bytes => "bytes",
        Addressing::Registers => "registers",
    }
}

pub fn byte_order(order: ByteOrder) -> &'static str {
    match order {
        ByteOrder::Big => "big",
        ByteOrder::Little => "little",
    }
}

pub fn read_style(style: ReadStyle) -> &'static str {
    match style {
        ReadStyle::Addressed => "addressed",
        ReadStyle::StopFirst => "stop_first",
        ReadStyle::Reply => "reply",
    }
}
