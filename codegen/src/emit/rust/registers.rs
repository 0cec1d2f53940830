//! The `registers` module: a value type for each layout.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::docs::Docs;
use super::held::Held;
use super::kind::Kind;
use super::tokens::{Storage, count, hex, ident, number};
use super::{Emitter, arrays, catalog, device_type};
use crate::emit::prose;
use crate::model::{
    Access, Bits, ByteOrder, Device, Layout, LayoutKind, Register, RegisterDecl, RegisterId, Side,
};
use crate::names::rust as names;
use crate::tables::Routes;

impl Emitter<'_> {
    pub(super) fn registers(&mut self) {
        let (model, imports) = (self.model, self.value_imports());
        self.module(
            "registers",
            "A value type for each register.",
            imports,
            |this| {
                for layout in model
                    .layouts
                    .iter()
                    .filter(|layout| !layout.users.is_empty())
                {
                    this.layout(layout);
                }
                if let Some(layout) = model
                    .status()
                    .map(|id| &model[id])
                    .filter(|it| it.users.is_empty())
                {
                    let docs =
                        Docs::new().described(&layout.notes, "The status bits that frames carry.");
                    let name = ident(&names::type_name(&layout.name.text));
                    this.value_type(layout, &name, Side::Read, docs, TokenStream::new());
                }
            },
        );
    }

    /// The imports of a module beside `registers` whose items have the types of fields.
    pub(super) fn value_imports(&self) -> TokenStream {
        let runtime = self.runtime;
        let values = (!self.model.enums.is_empty()).then(|| {
            quote!(
                use super::values;
            )
        });
        quote! {
            use #runtime::{self as regsmith, access, bits, catalog, int, map};
            #values
        }
    }

    fn layout(&mut self, layout: &Layout) {
        let model = self.model;
        let name = ident(&names::type_name(&layout.name.text));
        let decls = || layout.users.iter().map(|id| &model[*id]);
        let mut registers = decls()
            .flat_map(|decl| &decl.elements)
            .map(|id| &model[*id]);
        let (Some(decl), Some(first)) = (
            decls().next(),
            decls().flat_map(|decl| &decl.elements).copied().next(),
        ) else {
            return;
        };
        let writable = registers.any(|register| register.write_offset.is_some());
        let side = if writable { Side::Write } else { Side::Read };

        let single = has_one_place(model, layout);
        let (facts, constants) = match layout.kind {
            LayoutKind::Shared => (
                "The layout of several registers, each of which has a constant here.".to_owned(),
                decls()
                    .map(|decl| shared_constants(model, &self.tables.routes, decl))
                    .collect(),
            ),
            _ => (
                facts(model, decl),
                own_constants(model, &self.tables.routes, decl),
            ),
        };
        let mut docs = Docs::new().described(&layout.notes, &facts);
        let mut reading = name.clone();
        if layout.two_sided {
            reading = ident(&names::reading(&layout.name.text));
            docs = docs.markdown(&format!(
                "This is the value as it is written. A read gives a [`{reading}`]."
            ));
        }
        self.value_type(layout, &name, side, docs, constants);
        let access = if single {
            access_marker(model, decl)
        } else {
            quote!(access::NoPlace)
        };
        self.register_impl(&name, first, access, &reading);

        if layout.two_sided {
            let docs = Docs::new().markdown(&format!("What a read of [`{name}`] gives."));
            self.value_type(layout, &reading, Side::Read, docs, TokenStream::new());
            self.register_impl(&reading, first, quote!(access::NoPlace), &reading);
        }
    }

    /// Emits a newtype with the accessors of one side of `layout`, after the items `leading`.
    pub(super) fn value_type(
        &mut self,
        layout: &Layout,
        name: &Ident,
        side: Side,
        docs: Docs,
        leading: TokenStream,
    ) {
        let (mut accessors, mut shown, held) = (TokenStream::new(), Vec::new(), Held(layout));
        let receiver = held.receiver();
        for decl in layout
            .fields
            .iter()
            .map(|id| &self.model[*id])
            .filter(|decl| decl.fixed.is_none())
        {
            let Some(bits) = decl
                .local
                .as_ref()
                .map(|local| local.bits(side))
                .filter(|bits| !bits.is_empty())
            else {
                continue;
            };
            let (kind, storage) = (Kind::of(self.model, decl), Storage::in_value(bits, layout));
            let label = names::getter(&decl.name.text);
            let (getter, output, get) = (ident(&label), kind.output(), storage.get(&kind));
            let docs = Docs::field(self.model, decl, &prose::bits(bits)).outer();
            accessors.extend(quote! {
                #docs
                #[inline]
                pub const fn #getter(#receiver) -> #output { #get }
            });
            if side == Side::Write {
                let (setter, input, set) = (
                    ident(&names::setter(&decl.name.text)),
                    kind.input(),
                    storage.set(&kind),
                );
                let docs = Docs::setter(decl, &label).outer();
                accessors.extend(quote! {
                    #docs
                    #[inline]
                    pub const fn #setter(&mut self, value: #input) -> &mut Self { #set self }
                });
            }
            let mut line = catalog::of_bits(&label, held.pieces(bits));
            catalog::add_meaning(&mut line, self.model, decl);
            shown.push(line);
        }
        for array in layout
            .arrays
            .iter()
            .filter(|array| array.elements.len() > 1)
        {
            let first = &self.model[array.elements[0]];
            if first.fixed.is_none() && first.local.iter().any(|it| !it.bits(side).is_empty()) {
                accessors.extend(arrays::accessors(self.model, array, side, &receiver));
            }
        }
        for string in layout.strings.iter().filter(|it| it.access.has(side)) {
            accessors.extend(held.string(string, side));
            shown.push(catalog::of_bits(
                &names::getter(&string.name.text),
                held.pieces(&[string.bits]),
            ));
        }
        if shown.is_empty() {
            let (msb, lsb) = (layout.width - 1, 0);
            shown.push(catalog::of_bits(
                if layout.is_long() { "bytes" } else { "bits" },
                held.pieces(&[Bits { msb, lsb }]),
            ));
        }

        let (docs, storage, label) = (docs.outer(), held.storage(), name.to_string());
        let (conversions, debug) = (held.conversions(), held.debug(&label, &shown));
        let item = quote! {
            #docs
            #[derive(Clone, Copy, PartialEq, Eq)]
            pub struct #name(pub(super) #storage);

            impl #name {
                #leading
                #conversions
                #accessors
            }

            impl ::core::fmt::Debug for #name {
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    #debug
                }
            }
        };
        // While this lives, the item shares its tokens, and the sink would have to copy them.
        drop(accessors);
        self.sink.item(item);
    }

    fn register_impl(
        &mut self,
        name: &Ident,
        id: RegisterId,
        access: TokenStream,
        reading: &Ident,
    ) {
        let (family, place) = (
            device_type(self.model),
            place(self.model, &self.tables.routes, id),
        );
        let held = Held(&self.model[self.model[self.model[id].decl].layout]);
        let reading = if reading == name {
            quote!(Self)
        } else {
            quote!(#reading)
        };
        let (unpacked, packed) = (held.unpacked(), held.packed(quote!(self.0)));
        let long = held.0.is_long().then(|| quote! {
            fn unpack_from_wire(_: bits::Shape, bytes: &[u8]) -> Result<Self, Self::Invalid> { Ok(Self(bits::take_bytes(bytes, 0))) }
            fn pack_into_wire(&self, _: bits::Shape, bytes: &mut [u8]) { bits::put_bytes(bytes, 0, &self.0); }
        });
        self.sink.item(quote! {
            impl regsmith::Register for #name {
                type Family = super::#family;
                type Access = #access;
                type Reading = #reading;
                type Invalid = ::core::convert::Infallible;
                const PLACE: map::Place = #place;
                #[inline]
                fn unpack(bits: u64) -> Result<Self, Self::Invalid> { Ok(Self(#unpacked)) }
                #[inline]
                fn pack(&self) -> u64 { #packed }
                #long
            }
        });
    }
}

/// Whether the layout's type alone says which register is meant.
pub(super) fn has_one_place(device: &Device, layout: &Layout) -> bool {
    layout.kind == LayoutKind::Own && layout.users.iter().all(|id| device[*id].repeats.is_empty())
}

/// Where a declaration's registers are and how they behave, in words.
fn facts(device: &Device, decl: &RegisterDecl) -> String {
    let Some(first) = decl.elements.first().map(|id| &device[*id]) else {
        return String::new();
    };
    let address = prose::hex(first.address.into(), device.address_bits);
    let mut facts = vec![match decl.repeats.is_empty() {
        true => format!("Address {address}"),
        false => format!(
            "An array of {} from the address {address}",
            decl.elements.len()
        ),
    }];
    facts.extend(first.page.map(|page| format!("page {page}")));
    facts.push(prose::access(first.access).to_owned());
    facts.extend(first.volatile.then(|| "volatile".to_owned()));
    [
        vec![format!("{}.", facts.join(", "))],
        prose::ties(device, first),
    ]
    .concat()
    .join(" ")
}

fn place(device: &Device, routes: &Routes, id: RegisterId) -> TokenStream {
    let (register, frame) = (&device[id], routes.registers[id.0]);
    let frame = (frame != 0)
        .then(|| number(frame))
        .map(|frame| quote!(.framed(#frame)));
    let offset = |side: Side| match register.offset(side).map(number) {
        Some(offset) => quote!(#offset),
        None => quote!(map::NOWHERE),
    };
    let (address, size) = (
        hex(register.address, device.address_bits),
        number(register.size()),
    );
    let (write, read) = (offset(Side::Write), offset(Side::Read));
    let little = (register.byte_order == ByteOrder::Little).then(|| quote!(.little_endian()));
    let page = register
        .page
        .map(number)
        .map(|page| quote!(.on_page(#page)));
    quote!(map::place(#address, #size, #write, #read) #little #page #frame)
}

/// What may be done with every register of a declaration.
fn access_marker(device: &Device, decl: &RegisterDecl) -> TokenStream {
    let any = |test: &dyn Fn(&Register) -> bool| decl.elements.iter().any(|id| test(&device[*id]));
    let (writable, readable) = (
        any(&|r| r.write_offset.is_some()),
        any(&|r| r.read_offset.is_some()),
    );
    let marker = match (writable, readable) {
        (true, true) if any(&|r| r.masks.moved != 0) => quote!(access::Rearranged),
        (true, true) => quote!(access::ReadWrite),
        (true, false) => quote!(access::WriteOnly),
        (false, true) => quote!(access::ReadOnly),
        (false, false) => quote!(access::NoPlace),
    };
    if readable && device.replies() && any(&|r| r.address != 0) {
        quote!(access::InReply<#marker>)
    } else if any(&|r| device.is_read_on_request(r)) {
        quote!(access::Clearing<#marker>)
    } else {
        marker
    }
}

/// `Self(..)` with the register's reset value, as the layout's main type holds it.
fn reset(device: &Device, register: &Register) -> Option<TokenStream> {
    let value = match register.access {
        Access::ReadOnly if device[device[register.decl].layout].two_sided => None,
        Access::ReadOnly => register.reset,
        _ => register.reset_written(),
    };
    let value = Held(&device[device[register.decl].layout]).literal(value?);
    Some(quote!(Self(#value)))
}

/// A constant for each register of `decl` that has a name for one.
fn handles(device: &Device, routes: &Routes, decl: &RegisterDecl, at: &TokenStream) -> TokenStream {
    let handle = |(id, name): (_, String)| {
        let register: &Register = &device[id];
        let facts = format!(
            "{}, at the address {}.",
            register.name,
            prose::hex(register.address.into(), device.address_bits)
        );
        let docs = match device[decl.layout].kind {
            LayoutKind::Shared => Docs::new().described(&decl.notes, &facts),
            _ => Docs::new().text(&facts),
        };
        let (docs, name, place) = (docs.outer(), ident(&name), place(device, routes, id));
        quote!(#docs pub const #name: #at = regsmith::At::new(#place);)
    };
    names::handles(device, decl)
        .into_iter()
        .map(handle)
        .collect()
}

/// A constant array with every register of `decl`.
fn all(
    device: &Device,
    routes: &Routes,
    decl: &RegisterDecl,
    name: &str,
    at: &TokenStream,
) -> TokenStream {
    let (name, length) = (ident(name), count(decl.elements.len()));
    let places = decl.elements.iter().map(|id| place(device, routes, *id));
    quote! {
        /// Every register of the array, in order.
        pub const #name: [#at; #length] = [#(regsmith::At::new(#places)),*];
    }
}

fn handle_type(device: &Device, decl: &RegisterDecl) -> TokenStream {
    let access = access_marker(device, decl);
    quote!(regsmith::At<Self, #access>)
}

fn shared_constants(device: &Device, routes: &Routes, decl: &RegisterDecl) -> TokenStream {
    let at = handle_type(device, decl);
    let mut constants = handles(device, routes, decl, &at);
    if !decl.repeats.is_empty() {
        constants.extend(all(
            device,
            routes,
            decl,
            &names::constant(&decl.name.text),
            &at,
        ));
    }
    for register in decl.elements.iter().map(|id| &device[*id]) {
        if let Some(value) = reset(device, register) {
            let name = ident(&names::reset(&register.name));
            let docs = Docs::new()
                .text(&format!("The value of {} after a reset.", register.name))
                .outer();
            constants.extend(quote!(#docs pub const #name: Self = #value;));
        }
    }
    constants
}

fn own_constants(device: &Device, routes: &Routes, decl: &RegisterDecl) -> TokenStream {
    let registers = || decl.elements.iter().map(|id| &device[*id]);
    let resets: Vec<TokenStream> = registers()
        .map(|r| reset(device, r))
        .collect::<Option<_>>()
        .unwrap_or_default();
    let mut constants = TokenStream::new();
    let mut values = registers().map(|register| (register.reset, register.reset_written()));
    let first = values.next();
    if let Some(value) = resets
        .first()
        .filter(|_| values.all(|other| Some(other) == first))
    {
        constants.extend(quote! {
            /// The value after a reset.
            pub const RESET: Self = #value;
        });
    }
    if decl.repeats.is_empty() {
        return constants;
    }
    if !resets.is_empty() {
        let length = count(resets.len());
        constants.extend(quote! {
            /// The value of each register after a reset, in the order of [`ALL`](Self::ALL).
            pub const RESETS: [Self; #length] = [#(#resets),*];
        });
    }
    let at = handle_type(device, decl);
    constants.extend(all(device, routes, decl, "ALL", &at));
    constants.extend(handles(device, routes, decl, &at));
    let lengths: Vec<_> = decl
        .repeats
        .iter()
        .map(|repeat| count(repeat.labels.len()))
        .collect();
    constants.extend(match &lengths[..] {
        [blocks, length] => quote! {
            /// The register at `index` in the repeat `block`, or `None` if either is past the end.
            pub const fn at(block: usize, index: usize) -> Option<#at> {
                if block < #blocks && index < #length {
                    Some(Self::ALL[block.wrapping_mul(#length) + index])
                } else {
                    None
                }
            }
        },
        _ => quote! {
            /// The register at `index`, or `None` past the end.
            pub const fn at(index: usize) -> Option<#at> {
                if index < Self::ALL.len() { Some(Self::ALL[index]) } else { None }
            }
        },
    });
    constants
}
