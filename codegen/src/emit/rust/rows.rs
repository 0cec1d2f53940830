//! The rows of the runtime's tables, as the expressions that make them.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use regsmith_core::bits::Shape;
use regsmith_core::map::{
    Crc, Frame, Framing, Move, Opcode, Patch, Protocol, Request, Rule, Side, Slot, Step, Stream,
    Test, Word, flag,
};

use super::tokens::{hex, ident, number, option, piece, piece_list};
use crate::model::ones;

/// `name: &[rows],`, or nothing if there are no rows.
pub(super) fn part(name: &str, rows: impl Iterator<Item = TokenStream>) -> Option<TokenStream> {
    let (name, mut rows) = (ident(name), rows.peekable());
    rows.peek()?;
    Some(quote!(#name: &[#(#rows),*],))
}

pub(super) fn byte(byte: &u8) -> TokenStream {
    let byte = hex(*byte, 8);
    quote!(#byte)
}

/// `name: value,`, or nothing if the value is the `usual` one.
pub(super) fn unless<T: PartialEq>(
    name: &str,
    value: T,
    usual: T,
    spell: impl Fn(T) -> TokenStream,
) -> Option<TokenStream> {
    let name = ident(name);
    (value != usual)
        .then(|| spell(value))
        .map(|value| quote!(#name: #value,))
}

/// The variant of an enum in the runtime's `map`.
pub(super) fn variant(kind: &str, value: impl std::fmt::Debug) -> TokenStream {
    let (kind, value) = (ident(kind), ident(&format!("{value:?}")));
    quote!(map::#kind::#value)
}

pub(super) fn shape(shape: Shape) -> TokenStream {
    let size = number(shape.size);
    match shape.little_endian {
        false => quote!(bits::Shape::big(#size)),
        true => quote!(bits::Shape::little(#size)),
    }
}

pub(super) fn slot(slot: &Slot, side: Side, address: u32, address_bits: u8) -> TokenStream {
    let (address, offset) = (hex(address, address_bits), number(slot.offset));
    let named = flag::names(side)
        .into_iter()
        .filter(|(bit, _)| slot.is(*bit));
    let flags = named.map(|(_, name)| ident(name));
    let flags = match slot.flags {
        0 => quote!(0),
        _ => quote!(#(flag::#flags)|*),
    };
    let (size, page) = (number(slot.size()), slot.page.map(number).into_iter());
    quote!(map::slot(#address, #offset, #size, #flags) #(.on_page(#page))*)
}

pub(super) fn protocol(bus: &Protocol, address_bits: u8) -> TokenStream {
    let (usual, name) = match bus.is_i2c() {
        true => (Protocol::I2C, quote!(I2C)),
        false => (Protocol::SPI, quote!(SPI)),
    };
    let address = |value: u32| hex(value, address_bits).into_token_stream();
    let range = |range: Option<(u32, u32)>| {
        option(
            range
                .map(|(first, last)| [first, last].map(address))
                .map(|[first, last]| quote!((#first, #last))),
        )
    };
    let parts = [
        unless("read", bus.read, usual.read, |read| {
            variant("ReadStyle", read)
        }),
        unless("read_flag", bus.read_flag, 0, address),
        unless("write_flag", bus.write_flag, 0, address),
        unless(
            "address_mask",
            bus.address_mask,
            if bus.address_mask == ones(address_bits) as u32 {
                bus.address_mask
            } else {
                0
            },
            address,
        ),
        unless("dummy_bytes", bus.dummy_bytes, 0, decimal),
        unless("burst_write", bus.burst_write, None, range),
        unless("burst_read", bus.burst_read, None, range),
        unless("max_burst", bus.max_burst, None, |most| {
            option(most.map(number))
        }),
        unless("burst_flag", bus.burst_flag, 0, address),
        unless("waits", bus.waits, false, |waits| quote!(#waits)),
        unless("wraps", bus.wraps, [0; 2], |wraps| {
            let [write, read] = wraps.map(number);
            quote!([#write, #read])
        }),
        unless("unpaged", bus.unpaged, false, |unpaged| quote!(#unpaged)),
    ];
    quote!(map::Protocol { #(#parts)* ..map::Protocol::#name })
}

pub(super) fn opcode(opcode: &Opcode<'_>, address_bits: u8) -> TokenStream {
    let (code, usual) = (hex(opcode.code, address_bits), Opcode::EMPTY);
    let parts = [
        unless("input", opcode.input, usual.input, shape),
        unless("output", opcode.output, usual.output, shape),
        unless("dummy_bytes", opcode.dummy_bytes, 0, decimal),
        unless("resets", opcode.resets, false, |resets| quote!(#resets)),
        part("limits", opcode.limits.iter().map(test)),
        unless("frame", opcode.frame, 0, decimal),
        unless("wait", opcode.wait, 0, decimal),
    ];
    quote!(map::Opcode { code: #code, #(#parts)* ..map::Opcode::EMPTY })
}

pub(super) fn buffer(stream: &Stream, address_bits: u8) -> TokenStream {
    let (address, page) = (
        hex(stream.address, address_bits),
        option(stream.page.map(number)),
    );
    let (burst, frame, size) = (stream.burst, number(stream.frame), number(stream.size));
    let extended =
        (stream.frame != 0 || stream.size != 0).then(|| quote!(.extended(#frame, #size)));
    quote!(regsmith::Buffer::new(map::Fifo { address: #address, page: #page, burst: #burst }) #extended)
}

pub(super) fn framing(framing: &Framing<'_>) -> TokenStream {
    let word = |word: &Word| {
        let word: TokenStream = format!("{word:?}").parse().unwrap_or_default();
        quote!(map::Word::#word)
    };
    let step = |step: &Step<'_>| {
        let [send, receive] = [("send", step.send), ("receive", step.receive)]
            .map(|(name, words)| part(name, words.iter().map(word)));
        let wait = unless("wait", step.wait, 0, decimal);
        quote!(map::Step { #send #receive #wait ..map::Step::EMPTY })
    };
    let frame = |frame: &Frame<'_>| {
        let sizes = |sizes: Option<[u16; 2]>| {
            option(
                sizes
                    .map(|it| it.map(number))
                    .map(|[input, output]| quote!([#input, #output])),
            )
        };
        let parts = [
            part("steps", frame.steps.iter().map(step)),
            unless("bursts", frame.bursts, false, |bursts| quote!(#bursts)),
            unless("command", frame.command, None, sizes),
        ];
        quote!(map::Frame { #(#parts)* ..map::Frame::EMPTY })
    };
    let pairs = framing.frames.iter().map(|pair| pair.each_ref().map(frame));
    let frames = part("frames", pairs.map(|[write, read]| quote!([#write, #read])));
    let crc = unless("crc", framing.crc, Crc::NONE, |crc| {
        let [polynomial, init, xor] =
            [crc.polynomial, crc.init, crc.xor].map(|it| hex(it, crc.width));
        let (width, every, covers) = (
            number(crc.width),
            number(crc.every),
            variant("Covers", crc.covers),
        );
        let (reflect, little_endian) = (crc.reflect, crc.little_endian);
        quote!(map::Crc {
            width: #width, polynomial: #polynomial, init: #init, reflect: #reflect, xor: #xor,
            covers: #covers, every: #every, little_endian: #little_endian, ..map::Crc::NONE
        })
    });
    let overhead = number(framing.overhead);
    quote!(map::Framing { #frames #crc overhead: #overhead, ..map::Framing::EMPTY })
}

pub(super) fn decimal(value: impl Into<i128>) -> TokenStream {
    number(value).into_token_stream()
}

pub(super) fn pair(
    (first, second): &(impl Into<i128> + Copy, impl Into<i128> + Copy),
) -> TokenStream {
    let (first, second) = (number(*first), number(*second));
    quote!((#first, #second))
}

pub(super) fn patch(patch: &Patch) -> TokenStream {
    let (offset, mask, value) = (
        number(patch.offset),
        hex(patch.mask, 8),
        hex(patch.value, 8),
    );
    quote!(map::patch(#offset, #mask, #value))
}

pub(super) fn patches(rows: &[Patch]) -> TokenStream {
    let rows = rows.iter().map(patch);
    quote!(&[#(#rows),*])
}

pub(super) fn moved(moved: &Move) -> TokenStream {
    let (from, to) = (piece(moved.from), piece(moved.to));
    quote!(map::Move { from: #from, to: #to })
}

pub(super) fn request(request: &Request) -> TokenStream {
    let (slot, piece) = (number(request.slot), piece(request.piece));
    let (effect, resets) = (
        variant("Effect", request.effect),
        variant("Resets", request.resets),
    );
    quote!(map::Request { slot: #slot, piece: #piece, effect: #effect, resets: #resets })
}

pub(super) fn test(test: &Test<'_>) -> TokenStream {
    let (field, pieces) = (&test.field, piece_list(test.pieces));
    let codes = test.codes.iter().map(|codes| {
        let (mask, low, high) = (hex(codes.mask, 8), number(codes.low), number(codes.high));
        quote!(map::codes(#mask, #low, #high))
    });
    quote!(map::Test { field: #field, pieces: &#pieces, codes: &[#(#codes),*] })
}

pub(super) fn tests(rows: &[Test<'_>]) -> TokenStream {
    let rows = rows.iter().map(test);
    quote!(&[#(#rows),*])
}

pub(super) fn rule(rule: &Rule<'_>) -> TokenStream {
    let (name, when, require) = (&rule.name, tests(rule.when), tests(rule.require));
    quote!(map::Rule { name: #name, when: #when, require: #require })
}
