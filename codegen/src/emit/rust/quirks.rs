//! The table of a chip's quirks, as the expression that makes it.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use regsmith_core::map::{Key, NOWHERE, Quirks, Reload, View};

use super::rows::{byte, decimal, pair, part, test, tests, unless};
use super::tokens::{hex, number};

pub(super) fn table(quirks: &Quirks<'_>) -> TokenStream {
    let key = |key: &Key<'_>| {
        let (locked, slot, bytes) = (number(key.locked), number(key.slot), bytes(key.bytes));
        quote!(map::Key { locked: #locked, slot: #slot, bytes: #bytes })
    };
    let view = |view: &View<'_>| {
        let (name, when, limits) = (view.name, tests(view.when), tests(view.limits));
        let (own, read, field) = (slot(view.slot), slot(view.read), number(view.field));
        quote!(map::View { name: #name, when: #when, slot: #own, read: #read, field: #field, limits: #limits })
    };
    let parts = [
        part("follows", quirks.follows.iter().map(pair)),
        part("keys", quirks.keys.iter().map(key)),
        part("delays", quirks.delays.iter().map(pair)),
        part("views", quirks.views.iter().map(view)),
        part("reloads", quirks.reloads.iter().map(reload)),
        unless("page_slot", quirks.page_slot, NOWHERE, decimal),
        unless("page_kept", quirks.page_kept, 0, |bits| {
            hex(bits, 8).into_token_stream()
        }),
        unless("unpaged", quirks.unpaged, false, |unpaged| quote!(#unpaged)),
    ];
    quote!(map::Quirks { #(#parts)* ..map::Quirks::EMPTY })
}

pub(super) fn reload(reload: &Reload<'_>) -> TokenStream {
    let (own, by) = (slot(reload.slot), slot(reload.by));
    let (when, values): (Vec<_>, Vec<_>) = reload
        .cases
        .iter()
        .map(|it| (test(&it.0), bytes(it.1)))
        .unzip();
    quote!(map::Reload { slot: #own, by: #by, cases: &[#((#when, #values)),*] })
}

fn slot(index: u16) -> TokenStream {
    if index == NOWHERE {
        quote!(map::NOWHERE)
    } else {
        decimal(index)
    }
}

fn bytes(bytes: &[u8]) -> TokenStream {
    let bytes = bytes.iter().map(byte);
    quote!(&[#(#bytes),*])
}
