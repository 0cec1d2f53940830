//! `#[derive(Register)]`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use regsmith_codegen::model::{self, Access, ByteOrder, Effect, Model, Register, Slice, Wide};
use regsmith_codegen::read::keys::Level;
use syn::ext::IdentExt;
use syn::{DeriveInput, Error, Result};

use crate::input::{self, Field};
use crate::options::{Options, keys};
use crate::spec::DerivedSpec;

pub fn expand(input: &DeriveInput) -> Result<TokenStream> {
    let fields = input::fields(input, "Register")?;
    input::refuse_generics(input, "Register")?;
    let known = [keys(Level::Register), vec!["crate"]].concat();
    let options = Options::of(&input.attrs, "a derived register", &known)?;
    let (name, runtime) = (&input.ident, &options.runtime()?);
    let model = check(input, &options, &fields)?;
    let Some(register) = model.registers.first() else {
        return Err(Error::new_spanned(name, "this describes no register"));
    };
    if let Some(entry) = options.get("width").filter(|_| register.width > 64) {
        let message = "a derived register has up to 64 bits\n\
            help: describe a longer one in a spec, and use `#[derive(Device)]`";
        return Err(Error::new_spanned(entry.value()?, message));
    }
    let placed = |(field, checked)| Placed {
        field,
        checked,
        model: &model,
        register,
        runtime,
    };
    let fields: Vec<Placed<'_>> = fields.iter().zip(&model.fields).map(placed).collect();
    input::all(fields.iter().map(Placed::refuse_edge))?;

    let access = match register.access {
        Access::ReadWrite => quote!(ReadWrite),
        Access::ReadOnly => quote!(ReadOnly),
        Access::WriteOnly => quote!(WriteOnly),
    };
    let (address, size, masks) = (register.address, register.size(), register.masks);
    let order = (register.byte_order == ByteOrder::Little).then(|| quote!(.little_endian()));
    let unowned = (Wide::ones(register.width) & !(masks.written() | masks.read)).low();
    let (requests, background) = (
        masks.requests.low(),
        register.reset.unwrap_or_default().low() & unowned,
    );
    let idle = (masks.fixed_value & masks.requests).low();
    let [written, read] = [masks.written(), masks.read].map(|it| it.low());
    let members: Vec<_> = fields.iter().map(|placed| &placed.field.member).collect();
    let checks = fields.iter().map(Placed::checks);
    let (unpacked, packed) = (
        fields.iter().map(Placed::unpack),
        fields.iter().map(Placed::pack),
    );
    let reset = register.reset.map(|_| {
        let values = fields.iter().map(Placed::reset);
        quote! {
            impl #name {
                /// The value after a reset.
                pub const RESET: Self = Self { #(#members: #values),* };
            }
        }
    });
    let (u64, result) = (
        quote!(::core::primitive::u64),
        quote!(::core::result::Result),
    );
    Ok(quote! {
        #(#checks)*
        #reset

        #[automatically_derived]
        impl #runtime::Register for #name {
            type Family = #runtime::AnyDevice;
            type Access = #runtime::access::#access;
            type Reading = Self;
            type Invalid = #runtime::CodeError;
            const PLACE: #runtime::map::Place =
                #runtime::map::place(#address, #size, #runtime::map::NOWHERE, #runtime::map::NOWHERE) #order;
            const UNOWNED: #u64 = #unowned;
            const SIDE_MASKS: [#u64; 2] = [#written, #read];
            const REQUESTS: #u64 = #requests;
            const IDLE: #u64 = #idle;

            #[inline]
            fn unpack(bits: #u64) -> #result<Self, #runtime::CodeError> {
                #result::Ok(Self { #(#members: #unpacked),* })
            }

            #[inline]
            fn pack(&self) -> #u64 {
                let mut bits = #background;
                #(#packed)*
                bits
            }
        }
    })
}

/// The model of a chip that has just this register. Its fields are the struct's, in their order.
fn check(input: &DeriveInput, options: &Options, fields: &[Field<'_>]) -> Result<Model> {
    let (what, known) = ("a derived register's field", keys(Level::Field));
    let options_of = |field: &Field<'_>| Options::of(field.attributes, what, &known);
    let field_options = input::all(fields.iter().map(options_of))?;
    let name = &input.ident;
    let write_fields = |spec: &mut DerivedSpec| {
        let mut both = fields.iter().zip(&field_options);
        both.try_for_each(|(field, options)| {
            spec.named(&field.name, &field.tokens, |spec| spec.options(options))
        })
    };
    DerivedSpec::check(name, |spec| {
        // The most lenient chip: the real one is known only where the register is used.
        spec.constant("address_bits", "32");
        spec.constant("addressing", "registers");
        spec.section("registers", name, |spec| {
            spec.named(&name.unraw().to_string(), name, |spec| {
                spec.options(options)?;
                spec.section("fields", name, write_fields)
            })
        })
    })
}

/// A field of the struct, with what the checker made of it.
struct Placed<'a> {
    field: &'a Field<'a>,
    checked: &'a model::Field,
    model: &'a Model,
    register: &'a Register,
    runtime: &'a TokenStream,
}

impl Placed<'_> {
    fn width(&self) -> u8 {
        self.model[self.checked.decl].width
    }

    fn is_written(&self) -> bool {
        !self.checked.write.is_empty()
    }

    fn is_request(&self) -> bool {
        self.model[self.checked.decl].effect.is_some()
    }

    fn refuse_edge(&self) -> Result<()> {
        if self.model[self.checked.decl].effect != Some(Effect::RisingEdge) {
            return Ok(());
        }
        let message = "a rising edge takes two writes, which only a spec's register can ask for";
        Err(Error::new_spanned(&self.field.tokens, message))
    }

    /// Whether a read of the register gives something else in the field's bits.
    fn is_hidden(&self) -> bool {
        self.checked.read.is_empty() && self.register.access == Access::ReadWrite
    }

    fn slices(&self) -> &[Slice] {
        match self.is_written() {
            true => &self.checked.write,
            false => &self.checked.read,
        }
    }

    /// The field's code before anyone has set it: that of a reset, or else 0. A request is idle.
    fn idle(&self) -> u64 {
        let reset = self.model.reset_code(self.checked);
        reset
            .filter(|_| !self.is_request())
            .unwrap_or(self.model[self.checked.decl].idle())
    }

    /// `<Type as FieldValue>`.
    fn value_trait(&self) -> TokenStream {
        let (ty, runtime) = (self.field.ty, self.runtime);
        quote!(<#ty as #runtime::FieldValue>)
    }

    /// A constant `Option` of the value for the idle code.
    fn idle_value(&self) -> TokenStream {
        let (ty, runtime, value) = (self.field.ty, self.runtime, self.value_trait());
        let (code, width) = (self.idle(), self.width());
        quote!(<#ty as #runtime::derived::Constant<{ #value::FORM.widen(#code, #width) }>>::VALUE)
    }

    /// Only rustc knows what a type's name means, so a constant proves that it fits.
    fn checks(&self) -> TokenStream {
        let (name, value) = (&self.field.name, self.value_trait());
        let (width, written, idle) = (self.width(), self.is_written(), self.idle());
        let (bits, types) = match width {
            1 => ("1 bit".to_owned(), "`bool`".to_owned()),
            _ => (format!("{width} bits"), format!("`u{width}`, `i{width}`")),
        };
        let wider = if written { "" } else { ", a wider integer" };
        let mut claims = vec![(
            quote!(#value::FORM.fits(#width, #written)),
            format!(
                "`{name}` has {bits}, so its type must be {types}{wider} or an enum whose codes fit"
            ),
        )];
        let lacks = if self.is_request() {
            Some(format!(
                "`{name}` is written as {idle} when nothing is asked"
            ))
        } else if self.register.reset.is_some() {
            Some(format!("the reset value gives `{name}` the code {idle}"))
        } else {
            self.is_hidden()
                .then(|| format!("with no `reset`, the write-only `{name}` starts as 0"))
        };
        claims.extend(lacks.map(|why| {
            let idle = self.idle_value();
            (
                quote!(#idle.is_some()),
                format!("{why}, but its type has no such code"),
            )
        }));

        let (first, last) = self.field.ends();
        let assertions = claims.iter().map(|(claim, message)| {
            let arguments = quote_spanned!(last=> (#claim, #message));
            quote_spanned!(first=> ::core::assert! #arguments)
        });
        quote!(const _: () = { #(#assertions;)* };)
    }

    /// The field's value in `RESET`. The checks have shown that there is one.
    fn reset(&self) -> TokenStream {
        let idle = self.idle_value();
        quote!(#idle.unwrap())
    }

    /// The field's value in a register that holds `bits`.
    fn unpack(&self) -> TokenStream {
        let parts = self.slices().iter().map(|slice| {
            let (mask, lsb, shift) = (slice.bits.mask().low(), slice.bits.lsb, slice.shift);
            quote!(((bits & #mask) >> #lsb << #shift))
        });
        let idle = self.idle();
        let code = match self.is_hidden() {
            true => quote!(#idle),
            false => quote!(#(#parts)|*),
        };
        let (name, runtime) = (&self.field.name, self.runtime);
        let (value, width) = (self.value_trait(), self.width());
        quote!({
            let code = #code;
            #value::from_code(#value::FORM.widen(code, #width))
                .ok_or(#runtime::CodeError::new(#name, code))?
        })
    }

    /// The statement that adds the field to `bits`.
    fn pack(&self) -> TokenStream {
        let (member, value) = (&self.field.member, self.value_trait());
        if !self.is_written() && self.register.access != Access::ReadOnly {
            // It is never written back. Naming it spares the user a warning that it is unused.
            return quote!(let _ = &self.#member;);
        }
        let parts = self.slices().iter().map(|slice| {
            let (mask, lsb, shift) = (slice.bits.mask().low(), slice.bits.lsb, slice.shift);
            quote!(bits |= (code >> #shift << #lsb) & #mask;)
        });
        quote!(let code = #value::code(&self.#member); #(#parts)*)
    }
}
