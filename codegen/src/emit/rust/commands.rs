//! The `commands` and `buffers` modules.

use proc_macro2::TokenStream;
use quote::quote;

use super::docs::Docs;
use super::held::Held;
use super::rows::{self, opcode};
use super::tokens::ident;
use super::{Emitter, device_type};
use crate::emit::prose;
use crate::model::{Access, Command, Side};
use crate::names::rust as names;

impl Emitter<'_> {
    pub(super) fn commands(&mut self) {
        let (model, imports) = (self.model, self.value_imports());
        if !model.commands.is_empty() {
            self.module(
                "commands",
                "The commands, each with its input.",
                imports,
                |this| {
                    for (command, row) in model.commands.iter().zip(&this.tables.commands) {
                        this.command(command, opcode(row, model.address_bits));
                    }
                },
            );
        }
    }

    fn command(&mut self, command: &Command, opcode: TokenStream) {
        let (model, family) = (self.model, device_type(self.model));
        let name = ident(&names::type_name(&command.name.text));
        let resets = if command.resets {
            " It resets the chip."
        } else {
            ""
        };
        let facts = format!(
            "Opcode {}.{resets}",
            prose::hex(command.opcode.into(), model.address_bits)
        );
        let docs = Docs::new().described(&command.notes, &facts);

        let input = match command.input.map(|input| &model[input.layout]) {
            Some(layout) => {
                let ((mask, value), held) = (layout.fixed, Held(layout));
                let fixed = held.literal(value);
                let new = quote! {
                    /// The command with every field 0.
                    pub const fn new() -> Self { Self(#fixed) }
                };
                self.value_type(layout, &name, Side::Write, docs.notes(&layout.notes), new);
                self.sink.item(quote! {
                    impl Default for #name {
                        fn default() -> Self { Self::new() }
                    }
                });
                let (bits, masked) = (held.packed(quote!(self.0)), held.literal(mask));
                let input = match mask == 0 || layout.is_long() {
                    true => quote!(#bits),
                    false => quote!(bits::replace(#bits, #masked, #fixed)),
                };
                let overlay = (mask != 0).then(|| quote!(bits::overlay(bytes, &#masked, &#fixed);));
                let put = layout.is_long().then(|| quote! {
                    fn pack_into_wire(&self, bytes: &mut [u8]) { bits::put_bytes(bytes, 0, &self.0); #overlay }
                });
                quote!(fn input(&self) -> u64 { #input } #put)
            }
            None => {
                let docs = docs.outer();
                self.sink.item(quote! {
                    #docs
                    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
                    pub struct #name;
                });
                quote!(
                    fn input(&self) -> u64 {
                        0
                    }
                )
            }
        };
        let (output, decode) = match command.output.map(|output| &model[output.layout]) {
            Some(layout) => {
                let output = ident(&names::type_name(&layout.name.text));
                let docs = Docs::new()
                    .markdown(&format!("The answer to [`{name}`]."))
                    .notes(&layout.notes);
                self.value_type(layout, &output, Side::Read, docs, TokenStream::new());
                let bits = Held(layout).unpacked();
                let take = layout.is_long().then(|| quote!(fn unpack_from_wire(bytes: &[u8]) -> #output { #output(bits::take_bytes(bytes, 0)) }));
                (
                    quote!(#output),
                    quote!(fn output(bits: u64) -> #output { #output(#bits) } #take),
                )
            }
            None => (
                quote!(()),
                quote!(
                    fn output(_: u64) {}
                ),
            ),
        };
        self.sink.item(quote! {
            impl regsmith::Command for #name {
                type Family = super::#family;
                type Output = #output;
                const OPCODE: &'static map::Opcode<'static> = &#opcode;
                #input
                #decode
            }
        });
    }

    pub(super) fn buffers(&mut self) {
        let (model, runtime, family) = (self.model, self.runtime, device_type(self.model));
        if model.buffers.is_empty() {
            return;
        }
        let imports = quote!(use #runtime::{self as regsmith, access, map};);
        self.module(
            "buffers",
            "The buffers, for `read_buffer` and `write_buffer`.",
            imports,
            |this| {
                for (buffer, row) in model.buffers.iter().zip(&this.tables.buffers) {
                    let address = prose::hex(buffer.address.into(), model.address_bits);
                    let size = buffer
                        .size
                        .map_or(String::new(), |size| format!(" A memory of {size} bytes."));
                    let facts =
                        format!("Address {address}, {}.{size}", prose::access(buffer.access));
                    let docs = Docs::new().described(&buffer.notes, &facts).outer();
                    let (name, fifo) = (
                        ident(&names::constant(&buffer.name.text)),
                        rows::buffer(row, model.address_bits),
                    );
                    let access = match buffer.access {
                        Access::ReadWrite => quote!(ReadWrite),
                        Access::ReadOnly => quote!(ReadOnly),
                        Access::WriteOnly => quote!(WriteOnly),
                    };
                    this.sink.item(quote! {
                        #docs
                        pub const #name: regsmith::Buffer<super::#family, access::#access> = #fifo;
                    });
                }
            },
        );
    }
}
