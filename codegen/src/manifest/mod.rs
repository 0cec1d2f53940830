//! The name under which a user's crate has the `regsmith` crate.

mod toml;

use std::path::{Path, PathBuf};
use std::{env, fs};

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use crate::names::rust::is_keyword;
use toml::Pair;

const PACKAGE: &str = "regsmith";

/// The path of the runtime in the crate that cargo is building. It is `::regsmith` unless the
/// manifest renames the dependency.
pub fn runtime() -> TokenStream {
    let folder = env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from);
    let name = folder.and_then(|folder| dependency(&pairs(&folder), || workspace(&folder)));
    let name = name.and_then(|name| identifier(&name.replace('-', "_")));
    name.map_or(quote!(::regsmith), |name| quote!(::#name))
}

/// A path that a user gave for the runtime, in a form that means the same in every module.
pub fn crate_path(text: &str) -> Result<TokenStream, String> {
    let trimmed = text.trim();
    let (start, rest) = match trimmed.strip_prefix("crate::") {
        Some(rest) => (quote!(crate::), rest),
        None => (quote!(::), trimmed.strip_prefix("::").unwrap_or(trimmed)),
    };
    let segments: Option<Vec<Ident>> = rest.split("::").map(identifier).collect();
    let segments = segments.ok_or_else(|| {
        format!("`{text}` is not a path that starts with a crate's name or with `crate::`")
    })?;
    Ok(quote!(#start #(#segments)::*))
}

fn identifier(name: &str) -> Option<Ident> {
    let bare = name.strip_prefix("r#").unwrap_or(name);
    let sound = bare.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && bare.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && !["_", "crate", "self", "Self", "super"].contains(&bare);
    sound.then(|| match is_keyword(bare) {
        true => Ident::new_raw(bare, Span::call_site()),
        false => Ident::new(bare, Span::call_site()),
    })
}

fn pairs(folder: &Path) -> Vec<Pair> {
    toml::pairs(&fs::read_to_string(folder.join("Cargo.toml")).unwrap_or_default())
}

/// The manifest of the workspace that the package in `folder` belongs to.
fn workspace(folder: &Path) -> Vec<Pair> {
    let mut own = pairs(folder).into_iter();
    if let Some((_, root)) = own.find(|(key, _)| key == &["package", "workspace"]) {
        return pairs(&folder.join(root));
    }
    let is_root = |(key, _): &Pair| key.first().is_some_and(|first| first == "workspace");
    let mut manifests = folder.ancestors().map(pairs);
    manifests
        .find(|manifest| manifest.iter().any(is_root))
        .unwrap_or_default()
}

/// The key under which `manifest` depends on the runtime.
fn dependency(manifest: &[Pair], workspace: impl FnOnce() -> Vec<Pair>) -> Option<String> {
    let workspace = std::cell::LazyCell::new(workspace);
    let package = |pairs: &[Pair], table: &[&str], name: &str| {
        let wanted = [table, &[name, "package"]].concat();
        let found = pairs.iter().find(|(key, _)| key == &wanted);
        found.map(|(_, package)| package.clone())
    };
    let in_table = |kind: &str, (key, value): &Pair| {
        let key: Vec<&str> = key.iter().map(String::as_str).collect();
        let depth = if key.first() == Some(&"target") { 3 } else { 1 };
        let (table, entry) = key.split_at_checked(depth)?;
        let name = entry.first().filter(|_| table.last() == Some(&kind))?;
        let inherited = || {
            let inherits = entry.get(1) == Some(&"workspace") && value == "true";
            inherits.then(|| package(&workspace, &["workspace", "dependencies"], name))?
        };
        let package = package(manifest, table, name).or_else(inherited);
        (package.as_deref().unwrap_or(name) == PACKAGE).then(|| name.to_string())
    };
    ["dependencies", "dev-dependencies", "build-dependencies"]
        .into_iter()
        .find_map(|kind| manifest.iter().find_map(|pair| in_table(kind, pair)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(manifest: &str) -> Option<String> {
        let root = "[workspace.dependencies]\nshared = { package = 'regsmith' }\nother = '1'";
        dependency(&toml::pairs(manifest), || toml::pairs(root))
    }

    #[test]
    fn every_spelling_of_a_rename_is_found() {
        for manifest in [
            "[dependencies]\nrs = { version = \"1\", features = [\"derive\"], package = \"regsmith\" }",
            "[dependencies.rs]\r\npackage = 'regsmith' # renamed\r\n",
            "[dependencies]\n\"rs\" . package = \"regsmith\"",
            "dependencies = { a = {}, rs = {\n package = \"regsmith\",\n } }",
            "[target.'cfg(target_os = \"none\")'.dependencies]\nrs = { package = \"regsmith\" }",
            "[target.\"cfg(a = \\\"]\\\")\".dependencies]\nrs = { package = \"regsmith\" }",
            "\u{feff}[package.metadata]\nat = 2024-01-02 03:04:05\n[dependencies.rs]\npackage = 'regsmith'",
            "[dependencies]\n\"r\\u0073\".package = \"reg\\u0073mith\"",
            "[[bin]]\nname = 'a'\n[dev-dependencies]\nrs.package = 'regsmith'",
            "[build-dependencies]\nregsmith = '1'\n[dependencies]\nrs.package = 'regsmith'",
            "[dependencies]\nregsmith = { version = '1', package = 'b' }\nrs.package = 'regsmith'",
            "[dependencies]\na = { features = [\n'x', # ]\n'y'] }\nrs.package = 'regsmith'",
        ] {
            assert_eq!(found(manifest).as_deref(), Some("rs"), "{manifest}");
        }
    }

    #[test]
    fn a_rename_is_inherited_from_the_workspace() {
        let manifest = "[dependencies]\nother.workspace = true\nshared = { workspace = true }";
        assert_eq!(found(manifest).as_deref(), Some("shared"));
    }

    #[test]
    fn comments_and_prose_rename_nothing() {
        let manifest = "[package]\ndescription = \"\"\"\n[dependencies]\nb.package = \"regsmith\"\"\"\"\n\
            [dependencies]\n# a = { package = 'regsmith' }\nregsmith = '1'";
        assert_eq!(found(manifest).as_deref(), Some("regsmith"));
        assert_eq!(found("[dependencies\n= = {{ '"), None);
    }

    #[test]
    fn a_given_path_is_made_absolute_or_refused() {
        let path = |text| crate_path(text).map(|path| path.to_string().replace(' ', ""));
        assert_eq!(path("hal::regsmith").unwrap(), "::hal::regsmith");
        assert_eq!(path("::gen").unwrap(), "::r#gen");
        assert_eq!(path("crate::deps::rs").unwrap(), "crate::deps::rs");
        for bad in ["", "super::rs", "a::", "1a", "a b", "a<b>"] {
            assert!(path(bad).is_err(), "{bad}");
        }
    }
}
