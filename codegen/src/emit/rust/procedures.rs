//! The traits that make procedures methods of a shadow, and the tables of their steps.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::docs::Docs;
use super::held::Held;
use super::rows::{pair, patches, tests};
use super::tokens::{ident, number};
use super::{Emitter, device_type};
use crate::emit::prose;
use crate::model::{Action, Procedure};
use crate::names::rust as names;
use crate::tables::{Act, Tables};

/// The constant in `tables` for a step.
fn row(procedure: usize, step: usize) -> Ident {
    ident(&format!("STEP_{procedure}_{}", step + 1))
}

impl Emitter<'_> {
    pub(super) fn procedures(&mut self) {
        let (model, family) = (self.model, device_type(self.model));
        let kinds = [
            (quote!(regsmith), None, "blocking"),
            (quote!(regsmith::asynch), Some(quote!(async)), "async"),
        ];
        for (name, (module, keyword, kind)) in names::PROCEDURES
            .into_iter()
            .zip(kinds)
            .filter(|_| !model.procedures.is_empty())
        {
            let (mut declared, mut defined) = (TokenStream::new(), TokenStream::new());
            let wait = keyword.as_ref().map(|_| quote!(.await));
            for (index, procedure) in model.procedures.iter().enumerate() {
                let method = ident(&names::procedure(&procedure.name.text));
                let head = quote!(#keyword fn #method(&mut self) -> Result<(), regsmith::Error<Self::Error>>);
                let mut docs = Docs::new().text(&prose::procedure(model, procedure));
                if procedure.steps.iter().any(|step| step.action.waits()) {
                    docs = docs.markdown("It needs a shadow that was opened `with_delay`.");
                }
                let (docs, calls) = (docs.outer(), self.calls(index, procedure, wait.as_ref()));
                declared.extend(quote!(#docs #head;));
                defined.extend(quote!(#head { #calls Ok(()) }));
            }
            let allow = keyword.map(|_| quote!(#[allow(async_fn_in_trait)]));
            let docs = format!(
                "The procedures, as methods of each {kind} shadow of this chip. Import this to call them."
            );
            let (name, docs) = (ident(name), Docs::new().markdown(&docs).outer());
            self.sink.item(quote! {
                #docs
                #allow
                pub trait #name {
                    /// The bus's error.
                    type Error;
                    #declared
                }

                impl<A, R> #name for #module::Shadow<A, R>
                where A: regsmith::Device<Family = #family>, R: regsmith::Carries<#family> + #module::Transport {
                    type Error = R::Error;
                    #defined
                }
            });
        }
    }

    /// A statement for each step. `wait` follows each call.
    fn calls(
        &self,
        index: usize,
        procedure: &Procedure,
        wait: Option<&TokenStream>,
    ) -> TokenStream {
        let model = self.model;
        let call = |(step, act): (usize, Act<'_>)| {
            let row = row(index, step);
            let call = match act {
                Act::Set { holds, .. } => quote!(step_set::<#holds>(tables::#row)),
                Act::Send(slots) => {
                    let slots = slots.iter().copied().map(number);
                    quote!(step_send(&[#(#slots),*]))
                }
                Act::Restore => quote!(restore()),
                Act::Wait(micros) => {
                    let micros = number(micros);
                    return quote!(self.step_wait(#micros) #wait;);
                }
                Act::Expect(_) => quote!(step_expect(tables::#row)),
                Act::Until(_) => quote!(step_until(tables::#row)),
                Act::Command(command, _) => {
                    let command = &model.commands[command];
                    let name = ident(&names::type_name(&command.name.text));
                    let input = match (command.input, &procedure.steps[step].action) {
                        (Some(it), Action::Command { input, .. }) => {
                            Some(Held(&model[it.layout]).literal(*input))
                        }
                        _ => None,
                    };
                    let input = input.into_iter();
                    quote!(command(commands::#name #((#input))*))
                }
            };
            quote!(self.#call #wait?;)
        };
        Tables::acts(model, self.arena, procedure)
            .into_iter()
            .enumerate()
            .map(call)
            .collect()
    }

    /// The rows of the steps that have any.
    pub(super) fn steps(&mut self) {
        for (index, procedure) in self.model.procedures.iter().enumerate() {
            for (step, act) in Tables::acts(self.model, self.arena, procedure)
                .into_iter()
                .enumerate()
            {
                let (kind, parts) = match act {
                    Act::Set { change, .. } => {
                        let (patches, views) =
                            (patches(change.patches), change.views.iter().map(pair));
                        (
                            quote!(Change),
                            quote!(patches: #patches, views: &[#(#views),*]),
                        )
                    }
                    Act::Expect(check) | Act::Until(check) => {
                        let (name, tests, retries, every) = (
                            check.name,
                            tests(check.tests),
                            number(check.retries),
                            number(check.every),
                        );
                        (
                            quote!(Check),
                            quote!(name: #name, tests: #tests, retries: #retries, every: #every),
                        )
                    }
                    _ => continue,
                };
                let row = row(index, step);
                self.sink.item(
                    quote!(pub(super) const #row: &map::#kind<'static> = &map::#kind { #parts };),
                );
            }
        }
    }
}
