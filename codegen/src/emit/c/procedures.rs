//! Procedures: a function for each, and a private one for each step that takes several statements.

use regsmith_core::image::any_has;
use regsmith_core::map::{Change, Check, Side, flag};

use super::Header;
use super::comment::Comment;
use super::driver::Slots;
use super::expr::{hex, short, stored, wide_hex};
use super::item::{Body, Declared, Head, Items, Linkage, RESULT};
use super::long;
use super::ties::all_pass;
use crate::emit::prose;
use crate::model::{Action, Command, Procedure, Wide};
use crate::names::snake;
use crate::tables::Act;

impl Header<'_> {
    /// Whether any step of a procedure is of some kind.
    pub(super) fn has_act(&self, kind: impl Fn(&Act<'_>) -> bool) -> bool {
        self.acts.iter().flatten().any(kind)
    }

    /// The private functions, and then the public ones.
    pub(super) fn procedures(&self, slots: &Slots) -> (Items, Items) {
        let (mut steps, mut items) = (Items::new(&Declared::default()), self.items());
        let d = &self.names.lower;
        // A chip with nothing to write has no shadow.
        let has_shadow = self.model.write_image.size > 0;
        let (shadow, direct) = (format!("{d}_t *chip"), format!("{d}_port_t *port"));
        let port = if has_shadow { "&chip->port" } else { "port" };
        for (procedure, acts) in self.model.procedures.iter().zip(&self.acts) {
            let (stem, mut body) = (snake(&procedure.name.text), Body::default());
            body.line("unsigned unasked;");
            body.line(format!("{RESULT} result = REGSMITH_OK;"));
            body.line("step = step != NULL ? step : &unasked;");
            body.line(format!("(void){};", if has_shadow { "chip" } else { port }));
            for (index, act) in acts.iter().enumerate() {
                let mut private = |parameter: &str, argument: &str, body: Body| {
                    let name = self.private(&format!("step{}_{stem}", index + 1));
                    let head = Head::new(RESULT, &name, parameter);
                    let comment = format!("/* A step of {stem}. */\n");
                    steps.function(comment, Linkage::Core, &head, body);
                    format!("{name}({argument})")
                };
                // What a reset has left pending at the end counts as a part of the last step.
                let given = procedure.steps.get(index).map(|step| &step.action);
                if given.is_some() {
                    body.line(format!("*step = {}u;", index + 1));
                }
                let call = match (act, given) {
                    (Act::Wait(micros), _) => {
                        body.line(waiting(*micros));
                        continue;
                    }
                    (Act::Until(check), _) => {
                        let call = private(&direct, port, self.expectation(check));
                        retry(&mut body, &call, check);
                        body.pass_failure();
                        continue;
                    }
                    (Act::Expect(check), _) => private(&direct, port, self.expectation(check)),
                    (Act::Command(index, _), Some(Action::Command { input, .. })) => {
                        let command = &self.model.commands[*index];
                        private(&direct, port, self.order(command, *input))
                    }
                    (Act::Set { change, holds }, _) => {
                        private(&shadow, "chip", self.change(change, *holds, slots))
                    }
                    (Act::Send(also), _) if has_shadow => private(&shadow, "chip", self.also(also)),
                    (Act::Restore, _) if has_shadow => format!("{d}_restore(chip)"),
                    _ => continue,
                };
                body.line(format!("result = {call};"));
                body.pass_failure();
            }
            body.line("*step = 0u;");
            body.line("return result;");
            let delay = match procedure.steps.iter().any(|step| step.action.waits()) {
                true => ", const regsmith_delay_t *delay",
                false => "",
            };
            let holder = if has_shadow { &shadow } else { &direct };
            let name = self.names.function("run", &stem);
            let head = Head::new(RESULT, name, format!("{holder}{delay}, unsigned *step"));
            items.function(self.about(procedure), Linkage::Inline, &head, body);
        }
        (steps, items)
    }

    fn about(&self, procedure: &Procedure) -> String {
        let own = "Runs a procedure. Unless `step` is NULL, it gets the number of the step that failed, or 0.";
        let steps = prose::procedure(self.model, procedure);
        Comment::own(own).text(&steps).finish()
    }

    fn has_refresh(&self) -> bool {
        any_has(self.tables.map.writes, flag::REFRESH)
    }

    /// An update: a refresh, a draft and a flush.
    fn change(&self, change: &Change<'_>, holds: bool, slots: &Slots) -> Body {
        let (d, map, mut body) = (&self.names.lower, &self.tables.map, Body::default());
        let is = |offset: u16, flag| map.writes[slots.of_byte[usize::from(offset)]].is(flag);
        body.line(format!("{d}_controls_t draft, *controls = &draft;"));
        if self.has_refresh() {
            body.line(format!("{RESULT} refreshed = {d}_refresh(chip);"));
            body.refuse(Some("refreshed == REGSMITH_E_CHECK".into()), "CHECK");
            if change.patches.iter().any(|it| is(it.offset, flag::REFRESH)) {
                body.refuse(Some("refreshed != REGSMITH_OK".into()), "DROPPED");
            }
        }
        body.line(format!("{d}_draft(chip, controls);"));
        body.append(&self.editing());
        for patch in change.patches {
            let [mask, kept, value] =
                [patch.mask, !patch.mask, patch.value].map(|it| hex(it.into(), 8));
            let byte = format!("controls->bytes[{}u]", patch.offset);
            body.line(format!("{byte} = (uint8_t)(({byte} & {kept}) | {value});"));
            if is(patch.offset, flag::VOLATILE) {
                let marks = self.marks_array();
                body.line(format!("{marks}[{}u] |= {mask};", patch.offset));
            }
        }
        let bytes = change.patches.iter().map(|patch| (patch.offset, 0));
        let bytes = bytes.chain(change.views.iter().copied());
        self.touching(&mut body, [bytes.collect()].into_iter());
        body.line(format!("{RESULT} result = {d}_stage(chip, controls);"));
        if self.has_refresh() {
            body.line("result = result != REGSMITH_OK ? result : refreshed;");
        }
        let flush = match holds {
            true => self.private("flush(chip, true)"),
            false => format!("{d}_flush(chip)"),
        };
        body.line(format!("return result != REGSMITH_OK ? result : {flush};"));
        body
    }

    /// A flush in which `slots` are pending too.
    fn also(&self, slots: &[u16]) -> Body {
        let (mut body, size) = (Body::default(), self.tables.map.writes.len().div_ceil(8));
        body.line(format!("uint8_t also[{size}] = {{0}};"));
        for slot in slots {
            body.line(format!("regsmith_P_mark(also, {slot}u, true);"));
        }
        body.line(format!(
            "return {}(chip, also);",
            self.private("flush_with")
        ));
        body
    }

    /// One read of what `check` looks at.
    fn expectation(&self, check: &Check<'_>) -> Body {
        let (reads, mut body) = (self.tables.map.reads, Body::default());
        let pieces = check.tests.iter().flat_map(|test| test.pieces);
        let wanted = pieces.map(|piece| self.read_slot_at(piece.offset));
        let size = self.model.read_image.size;
        body.line(format!("uint8_t bytes[{size}] = {{0}};"));
        let size = reads.len().div_ceil(8);
        body.line(format!("uint8_t wanted[{size}] = {{0}};"));
        for slot in std::collections::BTreeSet::from_iter(wanted) {
            body.line(format!("regsmith_P_mark(wanted, {slot}u, true);"));
        }
        let read = self.private("read_wanted");
        body.line(format!("{RESULT} result = {read}(port, wanted, bytes);"));
        body.pass_failure();
        body.refuse(Some(format!("!{}", all_pass(check.tests))), "UNEXPECTED");
        body.line("return REGSMITH_OK;");
        body
    }

    /// Sends a command, and drops its answer.
    fn order(&self, command: &Command, input: Wide) -> Body {
        let (model, mut body, mut arguments) = (self.model, Body::default(), String::new());
        let layout = command.input.map(|it| &model[it.layout]);
        match layout.filter(|it| self.is_open(it)) {
            Some(layout) if layout.is_long() => {
                let kind = self.long_type(layout, Side::Write);
                let value = long::initialiser(layout, input);
                body.line(format!("const {kind} input = {value};"));
                arguments += ", &input";
            }
            Some(layout) => {
                arguments += &format!(", {}", wide_hex(input.low(), short(layout.width)))
            }
            None => {}
        }
        if let Some(layout) = command.output.map(|it| &model[it.layout]) {
            body.line(match layout.is_long() {
                true => format!("{} output;", self.long_type(layout, Side::Write)),
                false => format!("{} output;", stored(short(layout.width))),
            });
            arguments += ", &output";
        }
        let send = self.names.function("send", &snake(&command.name.text));
        body.line(format!("return {send}(port{arguments});"));
        body
    }
}

fn waiting(micros: u32) -> String {
    format!("delay->wait(delay->context, {micros}u);")
}

/// Makes `call` until its `result` is another than that the chip holds something else.
fn retry(body: &mut Body, call: &str, check: &Check<'_>) {
    let mut again = Body::default();
    again.refuse(Some("left == 0u".into()), "TIMEOUT");
    again.line(waiting(check.every));
    let (retries, fails) = (check.retries, "REGSMITH_E_UNEXPECTED");
    let head = format!("for (uint32_t left = {retries}u; (result = {call}) == {fails}; left--)");
    body.block(&head, &again);
}
