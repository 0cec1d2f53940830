//! The type that stands for the chip, its buses and its variants.

use proc_macro2::TokenStream;
use quote::quote;

use super::docs::Docs;
use super::held::Held;
use super::rows::{patches, protocol, tests};
use super::tokens::{count, hex, ident, number, option};
use super::{Emitter, device_type};
use crate::emit::prose;
use crate::model::{FieldDecl, Side};
use crate::names::rust as names;

impl Emitter<'_> {
    pub(super) fn device(&mut self) {
        let (model, name) = (self.model, device_type(self.model));
        let mut docs = Docs::new().text(&format!(
            "The {}: the type that Direct and Shadow take.",
            model.name
        ));
        if !model.variants.is_empty() {
            docs = docs
                .markdown("It has every function of the family; [`variants`] has the real parts.");
        }
        for rule in &model.rules {
            let (when, require) = (
                prose::tests(model, &rule.when),
                prose::tests(model, &rule.require),
            );
            let condition = if when.is_empty() {
                when
            } else {
                format!("when {when}, ")
            };
            docs = docs
                .text(&format!("Rule {}: {condition}{require}.", rule.name))
                .notes(&rule.notes);
        }
        let docs = docs.outer();
        let pending = count(model.write_image.registers.len().div_ceil(8));
        let (frame, costs) = (count(self.tables.room.burst), count(self.tables.room.costs));
        let pages = count(model.page_select.iter().len());
        let (room, framed) = (self.tables.room, model.is_framed());
        let (status, value, transfer) = (
            count(model.status().iter().len()),
            count(room.value),
            count(room.transfer),
        );
        let quirky = self.tables.map.quirks.map(|_| quote!(, true));
        let memory = match framed
            || quirky.is_some()
            || room.value > 8
            || model.buffers.iter().any(|it| it.size.is_some())
        {
            true => {
                quote!(regsmith::memory::Extended<#pages, #status, #value, #transfer, #framed #quirky>)
            }
            false => quote!([Option<u8>; #pages]),
        };
        self.sink.item(quote! {
            #docs
            #[derive(Clone, Copy, Debug, PartialEq, Eq)]
            pub struct #name;

            impl regsmith::Device for #name {
                type Family = Self;
                type Controls = Controls;
            }

            impl regsmith::Family for #name {
                type Readings = Readings;
                type Pending = [u8; #pending];
                type Frame = [u8; #frame];
                type Costs = [u32; #costs];
                type Page = #memory;
                const MAP: &'static map::Map<'static> = &tables::MAP;
                const BEHAVIOUR: &'static map::Behaviour<'static> = &tables::BEHAVIOUR;
                const CATALOG: regsmith::catalog::Catalog = tables::CATALOG;
            }
        });
        if let Some(layout) = model.status().map(|id| &model[id]) {
            let status = match layout.two_sided {
                true => ident(&names::reading(&layout.name.text)),
                false => ident(&names::type_name(&layout.name.text)),
            };
            let bits = Held(layout).unpacked();
            self.sink.item(quote! {
                impl regsmith::SendsStatus for #name {
                    type Status = registers::#status;
                    fn status(bits: u64) -> registers::#status { registers::#status(#bits) }
                }
            });
        }
        let protocol = |i2c| {
            let row = self
                .tables
                .bus(i2c)
                .map(|bus| protocol(bus, model.address_bits));
            quote!(const PROTOCOL: &'static map::Protocol = &#row;)
        };
        if let Some(bus) = &model.i2c {
            let addresses: Vec<_> = bus.addresses.iter().map(|at| hex(*at, 8)).collect();
            let (default, clock) = (addresses.first(), option(bus.max_clock.map(number)));
            let (docs, protocol) = (Docs::new().notes(&bus.notes).outer(), protocol(true));
            self.sink.item(quote! {
                #docs
                impl regsmith::OnI2c for #name {
                    const ADDRESS: u8 = #default;
                    const ADDRESSES: &'static [u8] = &[#(#addresses),*];
                    const MAX_CLOCK: Option<u32> = #clock;
                    #protocol
                }
            });
        }
        if let Some(bus) = &model.spi {
            let (mode, clock) = (
                option(bus.mode.map(number)),
                option(bus.max_clock.map(number)),
            );
            let (docs, protocol) = (Docs::new().notes(&bus.notes).outer(), protocol(false));
            self.sink.item(quote! {
                #docs
                impl regsmith::OnSpi for #name {
                    const MODE: Option<u8> = #mode;
                    const MAX_CLOCK: Option<u32> = #clock;
                    #protocol
                }
            });
        }
    }

    pub(super) fn variants(&mut self) {
        let (model, runtime, family) = (self.model, self.runtime, device_type(self.model));
        if model.variants.is_empty() {
            return;
        }
        self.sink.item(quote! {
            /// Any member of the family: the bound for code that serves them all.
            pub trait Variant: regsmith::Device<Family = #family, Controls = Controls<Self>> + Copy {}

            impl Variant for #family {}
        });
        let optional = |decl: &&FieldDecl| {
            model.has_image_accessor(decl, Side::Write) && model.is_forced_somewhere(decl)
        };
        let optional: Vec<&FieldDecl> = model.field_decls.iter().filter(optional).collect();
        let ability = |decl: &FieldDecl| ident(&names::type_name(names::field_stem(decl)));

        let imports = quote!(use #runtime::{self as regsmith, bits, map};);
        self.module("variants", "The members of the family.", imports, |this| {
            for (variant, table) in model.variants.iter().zip(&this.tables.variants) {
                let name = ident(&names::type_name(&variant.name.text));
                let facts = match prose::tests(model, &[&variant.fixed[..], &variant.allow].concat()) {
                    demands if demands.is_empty() => "It has every function.".to_owned(),
                    demands => format!("On it, {demands}."),
                };
                let docs = Docs::new().described(&variant.notes, &facts).outer();
                let (forced, limits) = (patches(table.forced), tests(table.limits));
                let abilities = optional.iter().filter(|decl| !variant.forces(&decl.elements)).map(|decl| ability(decl));
                this.sink.item(quote! {
                    #docs
                    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
                    pub struct #name;

                    impl regsmith::Device for #name {
                        type Family = super::#family;
                        type Controls = super::Controls<Self>;
                        const VARIANT: &'static map::Variant<'static> =
                            &map::Variant { forced: #forced, limits: #limits, ..map::Variant::EMPTY };
                    }

                    impl super::Variant for #name {}
                    #(impl super::can_set::#abilities for #name {})*
                });
            }
        });
        if optional.is_empty() {
            return;
        }
        let doc = "A trait for each field that some variant forces. The variants that have the trait have the setter.";
        self.module("can_set", doc, TokenStream::new(), |this| {
            for decl in optional {
                let (name, field) = (ability(decl), names::getter(names::field_stem(decl)));
                let docs = Docs::new()
                    .markdown(&format!("The variant leaves `{field}` to the user."))
                    .outer();
                let message = format!("`{{Self}}` forces `{field}`, so it cannot be set");
                this.sink.item(quote! {
                    #docs
                    #[diagnostic::on_unimplemented(message = #message)]
                    pub trait #name {}

                    impl #name for super::#family {}
                });
            }
        });
    }
}
