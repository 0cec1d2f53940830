//! The private `tables` module: the chip as the runtime reads it.

use quote::quote;
use regsmith_core::map::{Alternative, Framing};

use super::rows::{
    byte, decimal, framing, moved, pair, part, patch, request, rule, shape, slot, test, tests,
    unless,
};
use super::tokens::{hex, ident, number, piece, piece_list, string};
use super::{Emitter, catalog, quirks};
use crate::model::Side;
use crate::names;
use crate::tables::Tables;

impl Emitter<'_> {
    pub(super) fn tables(&mut self) {
        let runtime = self.runtime;
        self.sink.open(quote!(mod tables));
        self.sink
            .item(quote!(use #runtime::{self as regsmith, bits, map, map::flag};));
        self.map();
        self.behaviour();
        self.steps();
        let lines = catalog::of_device(self.model);
        let lines = lines.iter().map(|line| string(line));
        self.sink.item(quote! {
            pub(super) const CATALOG: regsmith::catalog::Catalog = regsmith::catalog::Catalog(&[#(#lines),*]);
        });
        self.sink.close();
    }

    fn map(&mut self) {
        let (model, tables) = (self.model, &self.tables);
        let (map, bits) = (&tables.map, model.address_bits);
        let slots = |side| {
            let registers = map.slots(side).iter().zip(&model.image(side).registers);
            registers.map(move |(row, id)| slot(row, side, model[*id].address, bits))
        };
        let route = |(address, frame): &(u32, u16)| {
            let (address, frame) = (hex(*address, bits), number(*frame));
            quote!((#address, #frame))
        };
        let parts = [
            part("writes", slots(Side::Write)),
            part("reads", slots(Side::Read)),
            part("reset", tables.map.reset.iter().map(byte)),
            part("order", map.order.iter().map(pair)),
            part("fixed", tables.map.fixed.iter().map(patch)),
            part("requests", tables.map.requests.iter().map(request)),
            part("unread", tables.map.unread.iter().map(patch)),
            part("spent", tables.map.spent.iter().map(patch)),
            part("moves", tables.map.moves.iter().map(moved)),
            part("limits", tables.map.limits.iter().map(test)),
            part("rules", tables.map.rules.iter().map(rule)),
            unless("pager_frame", map.pager_frame, 0, decimal),
            part("write_routes", map.write_routes.iter().map(route)),
            part("read_routes", map.read_routes.iter().map(route)),
            unless("i2c", &map.i2c, &Framing::EMPTY, framing),
            unless("spi", &map.spi, &Framing::EMPTY, framing),
            unless("longest", map.longest, 0, decimal),
            unless("waits", map.waits, false, |waits| quote!(#waits)),
            map.quirks
                .map(quirks::table)
                .map(|table| quote!(quirks: Some(&#table),)),
        ];
        let pager = tables.map.pager.map(|pager| {
            let (address, shape) = (hex(pager.address, model.address_bits), shape(pager.shape));
            let (base, lsb) = (hex(pager.base, 8 * pager.shape.size as u8), number(pager.lsb));
            quote!(pager: Some(map::Pager { address: #address, shape: #shape, base: #base, lsb: #lsb }),)
        });
        let (address_bytes, byte_addressed) =
            (number(tables.map.address_bytes), tables.map.byte_addressed);
        self.sink.item(quote! {
            pub(super) const MAP: map::Map<'static> = map::Map {
                address_bytes: #address_bytes, byte_addressed: #byte_addressed, #(#parts)* #pager ..map::Map::EMPTY
            };
        });
    }

    fn behaviour(&mut self) {
        let (model, behaviour) = (self.model, Tables::behaviour(self.model, self.arena));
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
        let alternative = |row: &Alternative<'_>| {
            let (slot, overlaps) = (number(row.slot), row.overlaps);
            let (settings, status) = (tests(row.settings), tests(row.status));
            quote!(map::Alternative { slot: #slot, settings: #settings, status: #status, overlaps: #overlaps })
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
            part("status", behaviour.status.iter().copied().map(piece)),
            part("latches", behaviour.latches.iter().map(pair)),
            part(
                "alternatives",
                behaviour.alternatives.iter().map(alternative),
            ),
            part("reloads", behaviour.reloads.iter().map(quirks::reload)),
            part("commands", commands),
            part("write_fifos", fifos(Side::Write)),
            part("read_fifos", fifos(Side::Read)),
        ];
        let page = model.page_select.map(|_| {
            let page = behaviour.page;
            let (mask, reset, read) = (byte(&page.mask), number(page.reset), piece_list(page.read));
            quote!(page: map::PageField { mask: #mask, reset: #reset, read: &#read },)
        });
        self.sink.item(quote! {
            pub(super) const BEHAVIOUR: map::Behaviour<'static> = map::Behaviour { #(#parts)* #page ..map::Behaviour::EMPTY };
        });
    }
}
