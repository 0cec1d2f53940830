//! The private `tables` module: the chip as the runtime reads it.

use proc_macro2::TokenStream;
use quote::quote;

use super::tokens::{hex, ident, number, piece, piece_list};
use super::{Emitter, catalog};
use crate::model::{Addressing, ByteOrder, Device, Effect, Resets, Side};
use crate::names;
use crate::tables::{Behaviour, Flag, Move, Patch, Request, Rule, Slot, Test};

impl Emitter<'_> {
    pub(super) fn tables(&mut self) {
        let runtime = self.runtime;
        self.sink.open(quote!(mod tables));
        self.sink
            .item(quote!(use #runtime::{self as regsmith, bits, map, map::flag};));
        self.map();
        self.behaviour();
        let lines = catalog::of_device(self.model);
        self.sink.item(quote! {
            pub(super) const CATALOG: regsmith::catalog::Catalog = regsmith::catalog::Catalog(&[#(#lines),*]);
        });
        self.sink.close();
    }

    fn map(&mut self) {
        let (model, tables) = (self.model, &self.tables);
        let order = tables.order.iter().map(|(before, after)| {
            let (before, after) = (number(*before), number(*after));
            quote!((#before, #after))
        });
        let parts = [
            part("writes", tables.writes.iter().map(|row| slot(model, row))),
            part("reads", tables.reads.iter().map(|row| slot(model, row))),
            part("reset", tables.reset.iter().map(byte)),
            part("order", order),
            part("fixed", tables.fixed.iter().map(patch)),
            part("requests", tables.requests.iter().map(request)),
            part("unread", tables.unread.iter().map(patch)),
            part("moves", tables.moves.iter().map(moved)),
            part("limits", tables.limits.iter().map(test)),
            part("rules", tables.rules.iter().map(rule)),
        ];
        let pager = tables.pager.map(|pager| {
            let register = &model[pager.register];
            let (address, shape) = (hex(register.address, model.address_bits), shape(register.width, register.byte_order));
            let (base, lsb) = (hex(pager.base, register.width), number(pager.lsb));
            quote!(pager: Some(map::Pager { address: #address, shape: #shape, base: #base, lsb: #lsb }),)
        });
        let (address_bytes, byte_addressed) = (
            number(model.address_bits / 8),
            model.addressing == Addressing::Bytes,
        );
        self.sink.item(quote! {
            pub(super) const MAP: map::Map<'static> = map::Map {
                address_bytes: #address_bytes, byte_addressed: #byte_addressed, #(#parts)* #pager ..map::Map::EMPTY
            };
        });
    }

    fn behaviour(&mut self) {
        let (model, behaviour) = (self.model, Behaviour::new(self.model));
        let commands = model.commands.iter().map(|command| {
            let name = ident(&names::rust::type_name(&command.name.text));
            quote!(*<super::commands::#name as regsmith::Command>::OPCODE)
        });
        let fifos = |side: Side| {
            model
                .buffers
                .iter()
                .filter(move |buffer| buffer.access.has(side))
                .map(|buffer| {
                    let name = ident(&names::rust::constant(&buffer.name.text));
                    quote!(super::buffers::#name.fifo())
                })
        };
        let parts = [
            part("reset", behaviour.reset.iter().map(byte)),
            part("unused", behaviour.unused.iter().map(patch)),
            part("mirrors", behaviour.mirrors.iter().map(moved)),
            part("status_mirrors", behaviour.status_mirrors.iter().map(moved)),
            part("request_flags", behaviour.request_flags.iter().map(moved)),
            part(
                "clear_on_read",
                behaviour.clear_on_read.iter().copied().map(piece),
            ),
            part("commands", commands),
            part("write_fifos", fifos(Side::Write)),
            part("read_fifos", fifos(Side::Read)),
        ];
        let page = behaviour.page.as_ref().map(|page| {
            let (mask, reset, read) =
                (byte(&page.mask), number(page.reset), piece_list(&page.read));
            quote!(page: map::PageField { mask: #mask, reset: #reset, read: &#read },)
        });
        self.sink.item(quote! {
            pub(super) const BEHAVIOUR: map::Behaviour<'static> = map::Behaviour { #(#parts)* #page ..map::Behaviour::EMPTY };
        });
    }
}

/// `name: &[rows],`, or nothing if there are no rows.
fn part(name: &str, rows: impl Iterator<Item = TokenStream>) -> Option<TokenStream> {
    let (name, mut rows) = (ident(name), rows.peekable());
    rows.peek()?;
    Some(quote!(#name: &[#(#rows),*],))
}

fn byte(byte: &u8) -> TokenStream {
    let byte = hex(*byte, 8);
    quote!(#byte)
}

pub(super) fn shape(width: u8, order: ByteOrder) -> TokenStream {
    let size = number(width / 8);
    match order {
        ByteOrder::Big => quote!(bits::Shape::big(#size)),
        ByteOrder::Little => quote!(bits::Shape::little(#size)),
    }
}

fn slot(device: &Device, slot: &Slot) -> TokenStream {
    let register = &device[slot.register];
    let (address, offset) = (
        hex(register.address, device.address_bits),
        number(slot.offset),
    );
    let flags = slot.flags.iter().map(|flag| match flag {
        Flag::Last => quote!(flag::LAST),
        Flag::NoBridge => quote!(flag::NO_BRIDGE),
        Flag::NoReset => quote!(flag::NO_RESET),
        Flag::ReadsBack => quote!(flag::READS_BACK),
        Flag::Loads => quote!(flag::LOADS),
        Flag::Refresh => quote!(flag::REFRESH),
        Flag::Clears => quote!(flag::CLEARS),
        Flag::Joined => quote!(flag::JOINED),
        Flag::Volatile => quote!(flag::VOLATILE),
        Flag::Late => quote!(flag::LATE),
    });
    let flags = if slot.flags.is_empty() {
        quote!(0)
    } else {
        quote!(#(#flags)|*)
    };
    let (size, page) = (
        number(register.size()),
        register.page.map(number).into_iter(),
    );
    quote!(map::slot(#address, #offset, #size, #flags) #(.on_page(#page))*)
}

fn patch(patch: &Patch) -> TokenStream {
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

fn moved(moved: &Move) -> TokenStream {
    let (from, to) = (piece(moved.from), piece(moved.to));
    quote!(map::Move { from: #from, to: #to })
}

fn request(request: &Request) -> TokenStream {
    let (slot, piece) = (number(request.slot), piece(request.piece));
    let effect = match request.effect {
        Effect::SelfClearing => quote!(SelfClearing),
        Effect::RisingEdge => quote!(RisingEdge),
        Effect::Clear => quote!(Clear),
        Effect::Set => quote!(Set),
        Effect::Toggle => quote!(Toggle),
    };
    let resets = match request.resets {
        Resets::Nothing => quote!(Nothing),
        Resets::Others => quote!(Others),
        Resets::All => quote!(All),
    };
    quote!(map::Request { slot: #slot, piece: #piece, effect: map::Effect::#effect, resets: map::Resets::#resets })
}

fn test(test: &Test) -> TokenStream {
    let (field, pieces) = (&test.field, piece_list(&test.pieces));
    let codes = test.codes.iter().map(|codes| {
        let (mask, low, high) = (hex(codes.mask, 8), number(codes.low), number(codes.high));
        quote!(map::codes(#mask, #low, #high))
    });
    quote!(map::Test { field: #field, pieces: &#pieces, codes: &[#(#codes),*] })
}

pub(super) fn tests(rows: &[Test]) -> TokenStream {
    let rows = rows.iter().map(test);
    quote!(&[#(#rows),*])
}

fn rule(rule: &Rule) -> TokenStream {
    let (name, when, require) = (&rule.name, tests(&rule.when), tests(&rule.require));
    quote!(map::Rule { name: #name, when: #when, require: #require })
}
