//! Procedures, as what a shadow does at each step.

use regsmith_core::map::{Change, Check, Test};

use super::{Arena, Extent, Rows, Tables, codes, patches, pieces, slots, view_number};
use crate::model::{Action, Device, Procedure, Resets, Side, Term};

/// What a shadow does for a step of a procedure. A failure ends the procedure.
#[derive(Clone, Copy, Debug)]
pub enum Act<'a> {
    /// An update.
    Set {
        /// What it sets.
        change: Change<'a>,
        /// Whether it resets the chip and the next step gives that time. Then nothing is sent after the
        /// reset, and the rest stays pending.
        holds: bool,
    },
    /// A refresh, and a flush in which these write slots are pending too.
    Send(&'a [u16]),
    /// A restore.
    Restore,
    /// A wait of so many microseconds.
    Wait(u32),
    /// One read of the registers that the tests have bits in.
    Expect(Check<'a>),
    /// The same, with retries.
    Until(Check<'a>),
    /// The command at this place in the list, with the bytes of its input.
    Command(usize, &'a [u8]),
}

impl<'a> Tables<'a> {
    /// An act for each step of `procedure`. Where a reset has left registers pending, a flush follows them.
    pub fn acts(device: &'a Device, arena: &'a Arena, procedure: &Procedure) -> Vec<Act<'a>> {
        let (rows, slot_of) = (Rows { device, arena }, slots::indices(device, Side::Write));
        let (mut acts, mut held) = (Vec::new(), false);
        for (step, number) in procedure.steps.iter().zip(1..) {
            let check = |terms: &[Term], retries, every| Check {
                name: arena.alloc_str(&format!("{}, step {number}", procedure.name)),
                tests: rows.keep(terms.iter().map(|term| rows.reading(term))),
                retries,
                every,
            };
            acts.push(match &step.action {
                Action::Set(terms) => {
                    held = terms.iter().any(|term| resets(device, term))
                        && procedure
                            .steps
                            .get(number)
                            .is_some_and(|next| next.action.waits());
                    Act::Set {
                        change: rows.change(terms),
                        holds: held,
                    }
                }
                Action::Send(registers) => {
                    held = false;
                    let slots = registers
                        .as_ref()
                        .map(|all| all.iter().filter_map(|id| slot_of[id.0]));
                    slots.map_or(Act::Restore, |slots| Act::Send(rows.keep(slots)))
                }
                Action::Wait(micros) => Act::Wait(*micros),
                Action::Expect(terms) => Act::Expect(check(terms, 0, 0)),
                Action::Until {
                    terms,
                    timeout,
                    every,
                } => Act::Until(check(terms, timeout.div_ceil(*every), *every)),
                Action::Command { index, input, .. } => {
                    let payload = device.commands[*index].input;
                    let extent =
                        payload.map(|it| Extent::new(0, device[it.layout].width, it.byte_order));
                    Act::Command(
                        *index,
                        rows.keep(extent.iter().flat_map(|it| it.bytes(*input))),
                    )
                }
            });
        }
        acts.extend(held.then_some(Act::Send(&[])));
        acts
    }
}

fn resets(device: &Device, term: &Term) -> bool {
    let decl = term.field.map(|id| &device[device[id].decl]);
    decl.is_some_and(|decl| decl.resets != Resets::Nothing && !term.codes.contains(decl.idle()))
}

impl<'a> Rows<'a> {
    fn change(self, terms: &[Term]) -> Change<'a> {
        let device = self.device;
        let view = |term: &Term| {
            let number =
                Some(view_number(device, device[term.field?].decl)).filter(|it| *it != 0)?;
            Some((
                pieces(device, &term.slices, Side::Write).first()?.offset,
                number,
            ))
        };
        let set = |term: &Term| patches(device, &term.slices, term.codes.first().unwrap_or(0));
        Change {
            patches: self.keep(terms.iter().flat_map(set)),
            views: self.keep(terms.iter().filter_map(view)),
        }
    }

    fn reading(self, term: &Term) -> Test<'a> {
        let width = term.slices.iter().map(|slice| slice.bits.width()).sum();
        Test {
            field: "",
            pieces: self.keep(pieces(self.device, &term.slices, Side::Read)),
            codes: self.keep(codes(&term.codes, width)),
        }
    }
}
