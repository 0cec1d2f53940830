//! `accept`: the warnings that a spec's author has looked at and lets stand.
//!
//! A warning is about one part of a spec, such as a field. That part is its *owner*, and is known
//! by the span of the key that declares it.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::{Code, Diagnostic, Report};
use crate::source::Span;

/// The `accept` keys of a spec.
#[derive(Debug, Default)]
pub(super) struct Accepted {
    /// Where each owner's codes were written. Through an alias, several owners share one place.
    places: HashMap<(Span, Code), Span>,
    /// The places that have held back a warning.
    used: HashSet<Span>,
}

impl Report {
    /// Records that `owner` accepts `code`, which is written at `span`.
    pub(crate) fn accept(&mut self, owner: Span, code: Code, span: Span) {
        self.accepted.places.insert((owner, code), span);
    }

    /// Records a warning, unless `owner` accepts it.
    pub(crate) fn warn(
        &mut self,
        code: Code,
        owner: Span,
        span: Span,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        if let Some(place) = self.accepted.places.get(&(owner, code)) {
            self.accepted.used.insert(*place);
            return self.discarded.insert(Diagnostic::new(code, span, message));
        }
        let found = self.add(code, span, message);
        found.has_owner = true;
        found
    }

    /// Warns of each `accept` that has held nothing back. An extended file is spared: another
    /// member of its family may need what this one does not.
    pub(super) fn report_unused_accepts(&mut self) {
        // After an error, the check that would have warned may not have run.
        if self.errors > 0 {
            return;
        }
        let Accepted { places, used } = &self.accepted;
        let unused: BTreeMap<Span, Code> = places
            .iter()
            .filter(|(_, span)| span.file == 0 && !used.contains(span))
            .map(|((_, code), span)| (*span, *code))
            .collect();
        for (span, code) in unused {
            let (id, owner) = (code.id(), code.owner().unwrap_or_default());
            let message = format!("there is no warning {id} to accept here");
            self.add(Code::UnusedAccept, span, message)
                .help(format!("remove it, or move it to {owner}"));
        }
    }
}

impl Diagnostic {
    /// Ends the help with how to accept the warning, if a spec can.
    pub(super) fn offer_accept(&mut self) {
        if let Some(owner) = self.code.owner().filter(|_| self.has_owner) {
            let id = self.code.id();
            let offer = |mend: Option<&String>, sign: &str| {
                let mend = mend.map_or(String::new(), |mend| format!("{mend}\n"));
                format!("{mend}if it is right as it stands, write `accept{sign} {id}` on {owner}")
            };
            self.derive_help(offer(
                self.derive_help.as_ref().or(self.help.as_ref()),
                " =",
            ));
            self.help(offer(self.help.as_ref(), ":"));
        }
    }
}
