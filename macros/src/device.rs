//! `#[derive(Device)]`.

use std::env;
use std::path::{self, Path, PathBuf};

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use regsmith_codegen::diagnostic::Report;
use regsmith_codegen::model::Model;
use regsmith_codegen::read::keys::Level;
use regsmith_codegen::{Compiled, compile, emit, names};
use syn::ext::IdentExt;
use syn::{DeriveInput, Error, LitStr, Result};

use crate::input::{self, at};
use crate::options::{Options, keys};
use crate::spec::DerivedSpec;

pub fn expand(input: &DeriveInput) -> Result<TokenStream> {
    if let Some(field) = input::fields(input, "Device")?.first() {
        let message = "the struct only names the chip, so it can have no fields";
        return Err(Error::new_spanned(&field.tokens, message));
    }
    input::refuse_generics(input, "Device")?;
    let known = [
        vec!["spec"],
        keys(Level::Bus),
        keys(Level::Device),
        vec!["crate"],
    ]
    .concat();
    let options = Options::of(&input.attrs, "a device", &known)?;
    let runtime = options.runtime()?;
    let Some(spec) = options.value("spec")? else {
        return from_bus(&input.ident, &options, &runtime);
    };
    if let Some(other) = options.entries().find(|entry| entry.key != "spec") {
        let message = format!("with `spec`, `{}` belongs in that file", other.key);
        return Err(Error::new_spanned(&other.key, message));
    }
    let path = spec.parse("a path in quotes, from the folder of Cargo.toml")?;
    from_spec(input, &path, &runtime)
}

fn from_spec(input: &DeriveInput, spec: &LitStr, runtime: &TokenStream) -> Result<TokenStream> {
    let (visibility, module) = (&input.vis, module_name(&input.ident)?);
    let Compiled { model, report } = compile(&locate(spec)?);
    let Some(model) = model else {
        // With the errors inside the module, rustc does not also report each use of its items.
        let errors = faults(&report).map(|text| Error::new_spanned(spec, text).to_compile_error());
        let stand_in = stand_in(&input.ident, &module, "Unknown", runtime);
        return Ok(quote!(#visibility mod #module { #(#errors)* } #stand_in));
    };
    // A macro has no warnings of its own, and cargo passes this on without failing the build.
    eprint!("{}", report.render(false));

    let files = report.sources.iter().map(|source| {
        let path = path::absolute(&source.path).ok();
        let text = path.and_then(|path| path.into_os_string().into_string().ok());
        let message = format!("the path {} is not Unicode", source.path.display());
        text.ok_or_else(|| Error::new_spanned(spec, message))
    });
    let files = input::all(files)?;
    let content = content(&model, runtime);
    let stand_in = stand_in(&input.ident, &module, &model.name.text, runtime);
    Ok(quote! {
        #visibility mod #module { #content }
        #stand_in
        // Cargo rebuilds a crate when a file that it includes changes. No program keeps the bytes.
        #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#files);)*
    })
}

fn from_bus(name: &Ident, options: &Options, runtime: &TokenStream) -> Result<TokenStream> {
    let buses = [
        (options.get("i2c"), Level::I2c),
        (options.get("spi"), Level::Spi),
    ];
    if buses.iter().all(|(entry, ..)| entry.is_none()) {
        let message = "a device needs a spec or a bus\n\
            help: write `#[regsmith(spec = \"chip.yaml\")]` or `#[regsmith(i2c(address = 0x48))]`";
        return Err(Error::new_spanned(name, message));
    }
    let model = DerivedSpec::check(name, |spec| {
        for entry in options
            .entries()
            .filter(|e| e.key != "i2c" && e.key != "spi")
        {
            spec.entry(&entry.key, &entry.value()?);
        }
        spec.section("bus", name, |spec| {
            for (entry, level) in buses {
                let Some(entry) = entry else { continue };
                let (key, bus) = (entry.key.to_string(), entry.nested(level)?);
                spec.section(&key, &entry.key, |spec| spec.nested(level, &bus))?;
            }
            Ok(())
        })
    })?;
    // The module has nothing for a user, so it stays out of their scope.
    let module = Ident::new(&format!("bus_of_{}", name.unraw()), Span::call_site());
    let content = content(&model, runtime);
    let stand_in = stand_in(name, &module, &model.name.text, runtime);
    Ok(quote! {
        const _: () = {
            mod #module { #content }
            #stand_in
        };
    })
}

/// The content of the device's module.
fn content(model: &Model, runtime: &TokenStream) -> TokenStream {
    let items = emit::rust::tokens(model, runtime);
    // In a module that a derive makes, rustc looks at the names around it before the prelude, and
    // would find a user's own `Result`.
    quote!(#items use ::core::{prelude::v1::*, primitive::*};)
}

/// Makes the user's struct mean the device in `module`.
fn stand_in(name: &Ident, module: &Ident, device: &str, runtime: &TokenStream) -> TokenStream {
    let family = Ident::new(&names::rust::device(device), Span::call_site());
    quote! {
        #[automatically_derived]
        impl #runtime::Device for #name {
            type Family = #module::#family;
            type Controls = #module::Controls;
        }
        // The struct is no dead code to a crate that uses only the module.
        const _: #name = #name {};
    }
}

fn module_name(item: &Ident) -> Result<Ident> {
    let name = item.unraw().to_string();
    let module = names::module(&name);
    if module == name || module == "_" || !name.is_ascii() {
        let message =
            "the module takes this name in snake case, so write it in ASCII and in camel case";
        return Err(Error::new_spanned(item, message));
    }
    Ok(Ident::new(&module, at(item.span())))
}

/// The spec's path, from the compiler's own folder where it can be, as rustc shows paths.
fn locate(spec: &LitStr) -> Result<PathBuf> {
    let given = PathBuf::from(spec.value());
    let path = match env::var_os("CARGO_MANIFEST_DIR") {
        Some(folder) => Path::new(&folder).join(given),
        None if given.is_absolute() => given,
        None => {
            let message = "this path starts at CARGO_MANIFEST_DIR, which is not set";
            return Err(Error::new_spanned(spec, message));
        }
    };
    let here = env::current_dir().unwrap_or_default();
    Ok(path.strip_prefix(here).unwrap_or(&path).to_owned())
}

/// Each diagnostic as the command line shows it, except that rustc supplies the word "error".
fn faults(report: &Report) -> impl Iterator<Item = String> {
    let shown = report.diagnostics.iter().map(|found| {
        let (text, id) = (report.render_one(found, false), found.code.id());
        match text.strip_prefix(&format!("error[{id}]:")) {
            Some(rest) => format!("[{id}]{rest}"),
            None => text,
        }
    });
    let omitted = report.omitted;
    shown.chain((omitted > 0).then(|| format!("{omitted} more faults are not shown")))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn canonical(attrs: Vec<syn::Attribute>, items: Vec<syn::Item>) -> String {
        let mut file: syn::File = syn::parse_str("").unwrap();
        (file.attrs, file.items) = (attrs, items);
        prettyplease::unparse(&file)
    }

    #[test]
    fn a_bus_takes_a_clock_with_its_unit_and_accepts_warnings() {
        let fault = |keys: &str| {
            let item = format!("#[regsmith(i2c(address = 0x04, {keys}))] struct Chip;");
            let expansion = expand(&syn::parse_str(&item).unwrap());
            expansion.err().map(|error| error.to_string())
        };
        for clock in ["400kHz", "3.4MHz", "3.4 MHz", "\"1 MHz\""] {
            assert_eq!(fault(&format!("max_clock = {clock}, accept = W0601")), None);
        }
        assert!(fault("max_clock = 400k").unwrap().contains("frequency"));
        let refused = fault("accept = [W0601, E0601]").unwrap();
        assert!(refused.contains("only a warning"));
    }

    /// `generated/` is the command line's output, which `generate --check` keeps true. Both sides
    /// go through one printer, which decides only white space and trailing commas.
    #[test]
    fn the_derive_and_the_command_line_give_the_same_tokens() {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
        for chip in ["stv0116", "stv2118b", "stv2162", "stv2216", "stv224x"] {
            let spec = format!("../specs/{chip}.yaml");
            let input = syn::parse2(quote!(
                #[regsmith(spec = #spec)]
                struct Chip;
            ))
            .unwrap();
            let expansion: syn::File = syn::parse2(expand(&input).unwrap()).unwrap();
            let Some(syn::Item::Mod(module)) = expansion.items.into_iter().next() else {
                panic!("the expansion starts with the module");
            };
            let mut items = module.content.unwrap().1;
            let prelude = items.pop();
            assert!(matches!(prelude, Some(syn::Item::Use(_))));
            let derived = canonical(module.attrs, items);

            let path = root.join(format!("generated/rust/{chip}.rs"));
            let file = syn::parse_file(&std::fs::read_to_string(path).unwrap()).unwrap();
            let generated = canonical(file.attrs, file.items);

            assert!(generated.contains("pub struct Controls"), "{chip}");
            for (derived, generated) in derived.lines().zip(generated.lines()) {
                assert_eq!(derived, generated, "{chip}");
            }
            assert_eq!(derived.len(), generated.len(), "{chip}");
        }
    }
}
