//! `Controls` and `Readings`, the whole-chip images, and the `fields` module.

use proc_macro2::TokenStream;
use quote::quote;
use regsmith_core::bits::Piece;

use super::docs::Docs;
use super::held::Held;
use super::kind::Kind;
use super::registers::has_one_place;
use super::tokens::{Expr, Storage, count, hex, ident, number, piece_list};
use super::{Emitter, arrays, device_type};
use crate::emit::prose;
use crate::model::{Device, FieldDecl, FieldDeclId, Layout, Owner, Register, Side, Wide};
use crate::names::rust as names;
use crate::tables;

impl Emitter<'_> {
    pub(super) fn images(&mut self) {
        self.controls();
        self.readings();
    }

    fn controls(&mut self) {
        let (model, family) = (self.model, device_type(self.model));
        let size = count(model.write_image.size);
        // With variants, the type parameter decides which setters there are.
        let generic = !model.variants.is_empty();
        let only_generic = |tokens: TokenStream| generic.then_some(tokens);
        let (parameter, v) = (
            only_generic(quote!(<V = #family>)),
            only_generic(quote!(<V>)),
        );
        // With views or reloads, it remembers which of them were set.
        let touched = self.touched();
        let if_touched = |tokens: TokenStream| touched.as_ref().map(|_| tokens);
        let length = count(self.tables.map.quirks().touched());
        let last = |touched: TokenStream, marker: TokenStream| {
            let (touched, marker) = (if_touched(touched), only_generic(marker));
            quote!(#touched #marker)
        };
        let marker_type = last(
            quote!(, image::Touched<#length>),
            quote!(, ::core::marker::PhantomData<V>),
        );
        let marker = last(
            quote!(, image::Touched::NONE),
            quote!(, ::core::marker::PhantomData),
        );
        // With volatile registers, the image remembers which of their bits were set.
        let volatile = self.tables.volatile.clone();
        let if_marked = |tokens: TokenStream| (!volatile.is_empty()).then_some(tokens);
        let (start, length) = (count(volatile.start.into()), count(volatile.len()));
        let marks_type = if_marked(quote!(, image::Marks<#start, #length>));
        let [no_marks, all_marks] =
            [quote!(NONE), quote!(ALL)].map(|which| if_marked(quote!(, image::Marks::#which)));
        let mark_resets = if_marked(quote!(self.1.resets(&tables::MAP);));
        let [mark, mark_at] = [quote!(R::PLACE), quote!(at.place())].map(|place| {
            let mark = if_marked(quote!(self.1.register(#place);));
            let touch =
                if_touched(quote!(image::touch(&tables::MAP, &mut #touched.0, #place.write, 0);));
            quote!(#mark #touch)
        });
        let touched = if_touched(quote! {
            fn touched(&mut self) -> (&mut [u8], &mut [u8]) { (&mut self.0, &mut #touched.0) }
        });
        let marked = if_marked(quote! {
            fn marked(&mut self) -> image::Marked<'_> { self.1.with(&mut self.0) }
        });
        let image = |value: &dyn Fn(&Register) -> Wide| {
            let bytes = tables::bytes(model, Side::Write, value)
                .into_iter()
                .map(|byte| hex(byte, 8));
            quote!(Self::from_bytes([#(#bytes),*]))
        };
        let zero = image(&|register| register.start() & !register.masks.settings);
        let reset = model.resets_known().then(|| {
            quote! {
                /// The controls after a reset.
                pub const RESET: Self = Self::ZERO.with_resets();
            }
        });
        let variants = only_generic(quote! {
            ///
            /// `V` is the variant. A field that it forces has no setter.
        });
        self.sink.item(quote! {
            /// Everything that can be written to the chip.
            #variants
            #[derive(Clone, Copy, PartialEq, Eq)]
            pub struct Controls #parameter([u8; #size] #marks_type #marker_type);

            impl Controls {
                /// Every field 0, to build an image from. `fixed` fields hold their value, and bits
                /// that no field owns their reset value.
                pub const ZERO: Self = #zero;
                #reset
                /// The controls with these bytes: the writable registers in address order, each as
                /// it goes on the wire.
                pub const fn from_bytes(bytes: [u8; #size]) -> Self { Self(bytes #all_marks #marker) }
                /// The same, except that each register whose reset value is known holds that value.
                #[must_use]
                pub const fn with_resets(mut self) -> Self {
                    image::lay_resets(&tables::MAP, &mut self.0);
                    #mark_resets
                    self
                }
            }
        });

        let fields = self.field_accessors(Side::Write);
        let register =
            quote!(regsmith::Register<Family = #family, Invalid = ::core::convert::Infallible>);
        self.sink.item(quote! {
            impl #v Controls #v {
                /// The bytes of the writable registers, in address order.
                pub const fn to_bytes(&self) -> [u8; #size] { self.0 }
                /// The value of the register `R`.
                pub fn get<R>(&self) -> R where R: #register, R::Access: access::Writable {
                    image::get(&self.0, R::PLACE, R::PLACE.write)
                }
                /// The value of one of several registers of a type.
                pub fn get_at<R, A>(&self, at: regsmith::At<R, A>) -> R where R: #register, A: access::Writable {
                    image::get(&self.0, at.place(), at.place().write)
                }
                /// Replaces the value of a register.
                pub fn set<R>(&mut self, value: R) -> &mut Self where R: #register, R::Access: access::Writable {
                    image::set(&mut self.0, R::PLACE, &value);
                    #mark
                    self
                }
                /// Replaces the value of one of several registers of a type.
                pub fn set_at<R, A>(&mut self, at: regsmith::At<R, A>, value: R) -> &mut Self
                where R: #register, A: access::Writable {
                    image::set(&mut self.0, at.place(), &value);
                    #mark_at
                    self
                }
                /// Sets fields of a register.
                pub fn modify<R>(&mut self, change: impl FnOnce(&mut R) -> &mut R) -> &mut Self
                where R: #register, R::Access: access::Writable {
                    image::modify(&mut self.0, R::PLACE, change);
                    #mark
                    self
                }
                /// Sets fields of one of several registers of a type.
                pub fn modify_at<R, A>(&mut self, at: regsmith::At<R, A>, change: impl FnOnce(&mut R) -> &mut R) -> &mut Self
                where R: #register, A: access::Writable {
                    image::modify(&mut self.0, at.place(), change);
                    #mark_at
                    self
                }
                #fields
            }
        });
        let bound = only_generic(quote!(<V: Copy>));
        self.image_impls(
            quote!(#bound),
            quote!(Controls #v),
            quote!(const BLANK: Self = Self([0; #size] #no_marks #marker); #marked #touched),
            Side::Write,
        );
    }

    /// The part of the controls that is their `Touched`, if they have one.
    fn touched(&self) -> Option<TokenStream> {
        let place = count(if self.tables.volatile.is_empty() {
            1
        } else {
            2
        });
        (self.tables.map.quirks().touched() > 0).then(|| quote!(self.#place))
    }

    fn readings(&mut self) {
        let (family, size) = (device_type(self.model), count(self.model.read_image.size));
        let fields = self.field_accessors(Side::Read);
        let register =
            quote!(regsmith::Register<Family = #family, Invalid = ::core::convert::Infallible>);
        self.sink.item(quote! {
            /// Everything that can be read from the chip without asking for it by name.
            #[derive(Clone, Copy, PartialEq, Eq)]
            pub struct Readings([u8; #size]);

            impl Readings {
                /// The readings with these bytes: the readable registers in address order, each as
                /// it comes on the wire.
                pub const fn from_bytes(bytes: [u8; #size]) -> Self { Self(bytes) }
                /// The bytes of the readable registers, in address order.
                pub const fn to_bytes(&self) -> [u8; #size] { self.0 }
                /// The reading of the register `R`.
                pub fn get<R>(&self) -> R::Reading where R: #register, R::Access: access::Sampled {
                    image::get(&self.0, R::PLACE, R::PLACE.read)
                }
                /// The reading of one of several registers of a type.
                pub fn get_at<R, A>(&self, at: regsmith::At<R, A>) -> R::Reading where R: #register, A: access::Sampled {
                    image::get(&self.0, at.place(), at.place().read)
                }
                #fields
            }
        });
        self.image_impls(
            TokenStream::new(),
            quote!(Readings),
            quote!(const BLANK: Self = Self([0; #size]);),
            Side::Read,
        );
    }

    fn image_impls(
        &mut self,
        generics: TokenStream,
        name: TokenStream,
        items: TokenStream,
        side: Side,
    ) {
        let (label, side) = match side {
            Side::Write => ("Controls", quote!(Write)),
            Side::Read => ("Readings", quote!(Read)),
        };
        self.sink.item(quote! {
            impl #generics image::Image for #name {
                #items
                fn bytes(&self) -> &[u8] { &self.0 }
                fn bytes_mut(&mut self) -> &mut [u8] { &mut self.0 }
            }

            impl #generics ::core::fmt::Debug for #name {
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    tables::CATALOG.debug(f, #label, regsmith::catalog::Side::#side, &self.0)
                }
            }
        });
    }

    /// The accessors of every field that one image has.
    fn field_accessors(&self, side: Side) -> TokenStream {
        let model = self.model;
        let mut accessors = TokenStream::new();
        let decls = model.field_decls.iter().zip((0..).map(FieldDeclId));
        for (decl, id) in decls.filter(|(decl, _)| model.has_image_accessor(decl, side)) {
            let (name, kind) = (names::field_stem(decl), Kind::of(model, decl));
            let Accessor {
                generics,
                chooser,
                get,
                set,
                mark,
                pieces,
            } = match (&decl.owner, &decl.local) {
                (Owner::Layout(id), Some(_)) if !has_one_place(model, &model[*id]) => {
                    through_register(&model[*id], decl, side)
                }
                _ => in_bytes(&element_pieces(model, decl, side), &kind),
            };
            let label = names::getter(name);
            let (getter, output) = (ident(&label), kind.output());
            let docs = Docs::field(model, decl, &place(model, decl, side)).outer();
            accessors.extend(quote! {
                #docs
                #[inline]
                pub const fn #getter #generics(&self #chooser) -> #output { #get }
            });
            if side == Side::Write {
                let (setter, input) = (ident(&names::setter(name)), kind.input());
                let (docs, ability) = (
                    Docs::setter(decl, &label).outer(),
                    ident(&names::type_name(name)),
                );
                let bound = model
                    .is_forced_somewhere(decl)
                    .then(|| quote!(where V: can_set::#ability));
                let mut slices = decl.elements.iter().flat_map(|id| &model[*id].write);
                let mark = slices
                    .clone()
                    .any(|slice| model[slice.register].volatile)
                    .then_some(mark);
                let watched = |it: &Register| !it.when.is_empty() || it.reset_by.is_some();
                let touch = (decl.is_view || slices.any(|slice| watched(&model[slice.register])))
                    .then(|| {
                        let (touched, view) =
                            (self.touched(), number(tables::view_number(model, id)));
                        quote!(#touched.field(&tables::MAP, #pieces, #view);)
                    });
                accessors.extend(quote! {
                    #docs
                    #[inline]
                    pub const fn #setter #generics(&mut self #chooser, value: #input) -> &mut Self #bound { #set #mark #touch self }
                });
            }
        }
        for layout in model
            .layouts
            .iter()
            .filter(|it| model.flat && has_one_place(model, it))
        {
            let plain = |id: &FieldDeclId| {
                model.has_image_accessor(&model[*id], side)
                    && !model.is_forced_somewhere(&model[*id])
            };
            for array in layout
                .arrays
                .iter()
                .filter(|it| it.elements.len() > 1 && it.elements.iter().all(plain))
            {
                accessors.extend(arrays::accessors(model, array, side, &quote!(&self)));
            }
        }
        accessors
    }

    /// A handle for each readable field that no one register's type can give.
    pub(super) fn split_fields(&mut self) {
        let (model, family, imports) = (self.model, device_type(self.model), self.value_imports());
        let decls: Vec<&FieldDecl> = model
            .field_decls
            .iter()
            .filter(|decl| model.is_read_alone(decl))
            .collect();
        if decls.is_empty() {
            return;
        }
        self.module(
            "fields",
            "The fields that `read_field` reads by themselves.",
            imports,
            |this| {
                for decl in decls {
                    let kind = Kind::of(model, decl);
                    let (output, decode) =
                        (kind.output(), kind.decode(Expr::new(quote!(code), 64)));
                    let handles: Vec<TokenStream> = element_pieces(model, decl, Side::Read)
                        .iter()
                        .map(|pieces| piece_list(pieces))
                        .map(|pieces| quote!(regsmith::Field::new(&#pieces, |code| #decode)))
                        .collect();
                    let docs = Docs::field(model, decl, &place(model, decl, Side::Read)).outer();
                    let (name, length) = (
                        ident(&names::constant(names::field_stem(decl))),
                        count(handles.len()),
                    );
                    let handle = quote!(regsmith::Field<super::#family, #output>);
                    this.sink.item(match &handles[..] {
                        [only] => quote!(#docs pub const #name: #handle = #only;),
                        _ => quote!(#docs pub const #name: [#handle; #length] = [#(#handles),*];),
                    });
                }
            },
        );
    }
}

/// The parts in which the accessors of fields differ.
struct Accessor {
    generics: TokenStream,
    /// The parameter that chooses among the field's elements, behind a comma.
    chooser: TokenStream,
    get: TokenStream,
    set: TokenStream,
    /// The statement that marks the field as set.
    mark: TokenStream,
    /// Pieces of each register that the field lies in.
    pieces: TokenStream,
}

fn element_pieces(device: &Device, decl: &FieldDecl, side: Side) -> Vec<Vec<Piece>> {
    decl.elements
        .iter()
        .map(|id| tables::pieces(device, device[*id].slices(side), side))
        .collect()
}

/// Where the field's first element is, in words.
fn place(device: &Device, decl: &FieldDecl, side: Side) -> String {
    let mut slices = decl.elements.iter().map(|id| device[*id].slices(side));
    let first = prose::slices(
        device,
        slices.find(|slices| !slices.is_empty()).unwrap_or_default(),
    );
    if decl.elements.len() > 1 {
        format!("{first}, and likewise for the other elements")
    } else {
        first
    }
}

/// Accessors that go straight to the image's bytes.
fn in_bytes(elements: &[Vec<Piece>], kind: &Kind) -> Accessor {
    if let [pieces] = elements {
        let (storage, list) = (Storage::in_image(pieces), piece_list(pieces));
        return Accessor {
            generics: TokenStream::new(),
            chooser: TokenStream::new(),
            get: storage.get(kind),
            set: storage.set(kind),
            mark: quote!(self.1.field(&#list);),
            pieces: quote!(&#list),
        };
    }
    let (length, lists) = (
        count(elements.len()),
        elements.iter().map(|pieces| piece_list(pieces)),
    );
    let choose = quote!(let pieces = index.pick(const { &[#(#lists),*] }););
    let get = kind.decode(Expr::new(quote!(bits::gather(&self.0, pieces)), 64));
    let code = kind.encode(quote!(value)).cast(64);
    Accessor {
        generics: TokenStream::new(),
        chooser: quote!(, index: regsmith::Index<#length>),
        get: quote!(#choose #get),
        set: quote!(#choose bits::scatter(&mut self.0, pieces, #code);),
        mark: quote!(self.1.field(pieces);),
        pieces: quote!(pieces),
    }
}

/// Accessors for a field of an array or of a shared layout, which call those of the register's type.
fn through_register(layout: &Layout, decl: &FieldDecl, side: Side) -> Accessor {
    let name = ident(&names::type_name(&layout.name.text));
    let (bound, load, holder) = match side {
        Side::Write => (quote!(Writable), quote!(setting), name.clone()),
        Side::Read if layout.two_sided => (
            quote!(Sampled),
            quote!(reading),
            ident(&names::reading(&layout.name.text)),
        ),
        Side::Read => (quote!(Sampled), quote!(reading), name.clone()),
    };
    let (bits, store) = match layout.is_long() {
        true => {
            let offset = if side == Side::Write {
                quote!(write)
            } else {
                quote!(read)
            };
            (
                quote!(regsmith::bits::take_bytes(&self.0, at.place().#offset as usize)),
                quote!(regsmith::bits::put_bytes(
                    &mut self.0,
                    at.place().write as usize,
                    &register.0
                )),
            )
        }
        false => {
            let bits = Expr::new(quote!(at.place().#load(&self.0)), 64).cast(layout.width as u8);
            let packed = Held(layout).packed(quote!(register.0));
            (
                quote!(#bits),
                quote!(at.place().store(&mut self.0, #packed)),
            )
        }
    };
    let (getter, setter) = (
        ident(&names::getter(&decl.name.text)),
        ident(&names::setter(&decl.name.text)),
    );
    let written = decl.local.iter().flat_map(|local| &local.write);
    let (msb, lsb): (Vec<_>, Vec<_>) = written.map(|it| (number(it.msb), number(it.lsb))).unzip();
    Accessor {
        mark: quote!(#(self.1.bits(at.place(), #msb, #lsb);)*),
        pieces: quote!(&[bits::piece(at.place().write, 0, 0)]),
        generics: quote!(<A: access::#bound>),
        chooser: quote!(, at: regsmith::At<registers::#name, A>),
        get: quote!(registers::#holder(#bits).#getter()),
        set: quote! {
            let mut register = registers::#holder(#bits);
            register.#setter(value);
            #store;
        },
    }
}
