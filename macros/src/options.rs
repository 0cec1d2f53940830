//! The keys and values in `#[regsmith(..)]`.
//!
//! Values are kept as tokens, since most have a spec's spelling (`5:0`, `0b11x`) and not Rust's.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::ToTokens;
use regsmith_codegen::diagnostic::offer;
use regsmith_codegen::manifest;
use regsmith_codegen::read::keys::Level;
use syn::{Attribute, Error, LitStr, Meta, Result};

/// The keys of a spec's `level` that the derives take.
pub fn keys(level: Level) -> Vec<&'static str> {
    let derived = level.keys().filter(|key| key.derived);
    derived.map(|key| key.name).collect()
}

/// The keys of one item, each at most once.
pub struct Options(Vec<Entry>);

/// `key`, `key = value` or `key(..)`.
pub struct Entry {
    pub key: Ident,
    rest: Vec<TokenTree>,
}

/// What follows `=`, or one item of a list there.
pub struct Value(Vec<TokenTree>);

impl Options {
    /// The options in `attributes`. They belong to `what`, which takes the keys `known`.
    pub fn of(attributes: &[Attribute], what: &str, known: &[&str]) -> Result<Self> {
        let mut entries = Vec::new();
        for attribute in attributes.iter().filter(|a| a.path().is_ident("regsmith")) {
            let Meta::List(list) = &attribute.meta else {
                let message = "write `#[regsmith(key = value)]`";
                return Err(Error::new_spanned(attribute, message));
            };
            entries.extend(between_commas(list.tokens.clone()));
        }
        Self::new(entries, what, known)
    }

    fn new(entries: Vec<Vec<TokenTree>>, what: &str, known: &[&str]) -> Result<Self> {
        let mut options = Self(Vec::new());
        for tokens in entries {
            let [TokenTree::Ident(key), rest @ ..] = &tokens[..] else {
                return Err(Error::new_spanned(Value(tokens), "write `key = value`"));
            };
            let name = key.to_string();
            if !known.contains(&name.as_str()) {
                let help = offer(&name, known.iter().copied()).unwrap_or_default();
                let message = format!("`{name}` is not a key of {what}\nhelp: {help}");
                return Err(Error::new_spanned(key, message));
            }
            if options.get(&name).is_some() {
                return Err(Error::new_spanned(key, format!("`{name}` is given twice")));
            }
            let (key, rest) = (key.clone(), rest.to_vec());
            options.0.push(Entry { key, rest });
        }
        Ok(options)
    }

    pub fn get(&self, key: &str) -> Option<&Entry> {
        self.0.iter().find(|entry| entry.key == key)
    }

    pub fn value(&self, key: &str) -> Result<Option<Value>> {
        self.get(key).map(Entry::value).transpose()
    }

    /// Every entry but `crate`.
    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.0.iter().filter(|entry| entry.key != "crate")
    }

    /// The path of the `regsmith` crate.
    pub fn runtime(&self) -> Result<TokenStream> {
        let Some(value) = self.value("crate")? else {
            return Ok(manifest::runtime());
        };
        // Only the token itself knows which crate a `$crate` means.
        if matches!(value.0.first(), Some(TokenTree::Ident(first)) if first == "$crate") {
            return Ok(value.into_token_stream());
        }
        manifest::crate_path(&value.text()).map_err(|message| Error::new_spanned(value, message))
    }
}

impl Entry {
    /// The value in `key = value`.
    pub fn value(&self) -> Result<Value> {
        match &self.rest[..] {
            [TokenTree::Punct(sign), value @ ..] if sign.as_char() == '=' && !value.is_empty() => {
                Ok(Value(value.to_vec()))
            }
            _ => Err(self.misspelt(" = ..")),
        }
    }

    /// The options in `key(..)`.
    pub fn nested(&self, level: Level) -> Result<Options> {
        let options = Value(self.rest.clone()).nested(level);
        options.unwrap_or_else(|| Err(self.misspelt("(key = value)")))
    }

    /// Demands that the key stands alone.
    pub fn flag(&self) -> Result<()> {
        match self.rest.is_empty() {
            true => Ok(()),
            false => Err(self.misspelt("")),
        }
    }

    fn misspelt(&self, rest: &str) -> Error {
        Error::new_spanned(&self.key, format!("write this as `{}{rest}`", self.key))
    }
}

impl Value {
    /// The items, if this is a list in brackets.
    pub fn list(&self) -> Option<Vec<Self>> {
        match &self.0[..] {
            [TokenTree::Group(group)] if group.delimiter() == Delimiter::Bracket => {
                let items = between_commas(group.stream());
                Some(items.into_iter().map(Self).collect())
            }
            _ => None,
        }
    }

    /// The options, if this is `(key = value)`.
    pub fn nested(&self, level: Level) -> Option<Result<Options>> {
        match &self.0[..] {
            [TokenTree::Group(group)] if group.delimiter() == Delimiter::Parenthesis => Some(
                Options::new(between_commas(group.stream()), level.what(), &keys(level)),
            ),
            _ => None,
        }
    }

    /// The value as Rust's syntax for `what`.
    pub fn parse<T: syn::parse::Parse>(&self, what: &str) -> Result<T> {
        syn::parse2(self.to_token_stream())
            .map_err(|_| Error::new_spanned(self, format!("this must be {what}")))
    }

    /// The content of a string, or else the tokens as they were typed.
    pub fn text(&self) -> String {
        if let Ok(string) = syn::parse2::<LitStr>(self.to_token_stream()) {
            return string.value();
        }
        let (mut text, mut after_word) = (String::new(), false);
        for token in &self.0 {
            // Two words stay apart, or `1 0` would be read as ten.
            let word = !matches!(token, TokenTree::Punct(_));
            if word && after_word {
                text.push(' ');
            }
            text += &token.to_string();
            after_word = word;
        }
        text
    }
}

impl ToTokens for Value {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.0.iter().cloned());
    }
}

fn between_commas(tokens: TokenStream) -> Vec<Vec<TokenTree>> {
    let tokens = unwrapped(tokens);
    let parts = tokens.split(|t| matches!(t, TokenTree::Punct(mark) if mark.as_char() == ','));
    parts.filter(|p| !p.is_empty()).map(<[_]>::to_vec).collect()
}

/// The tokens, without the invisible groups that `macro_rules!` puts round its arguments.
fn unwrapped(tokens: TokenStream) -> Vec<TokenTree> {
    let unwrap = |token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            unwrapped(group.stream())
        }
        token => vec![token],
    };
    tokens.into_iter().flat_map(unwrap).collect()
}
