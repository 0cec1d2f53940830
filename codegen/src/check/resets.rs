//! A reset value may be written back.

use crate::diagnostic::{Code, Report};
use crate::model::{Device, Test};

pub(super) fn hold_writable_codes(device: &Device, report: &mut Report) {
    // A fixed field is laid over its reset value, and a request is cleared from it.
    let settings = device
        .field_decls
        .iter()
        .filter(|decl| decl.fixed.is_none() && decl.effect.is_none());
    for decl in settings.filter(|decl| !device.takes_every_code(decl)) {
        let allowed = device.writable_codes(decl);
        for field in decl.elements.iter().map(|id| &device[*id]) {
            let Some(first) = field.write.first() else {
                continue;
            };
            let whole = device[first.register]
                .reset_by
                .iter()
                .filter(|_| field.write.len() == 1);
            let cases = whole
                .flat_map(|(_, cases)| cases)
                .map(|case| first.bits.extract(case.value));
            let mut codes = device.reset_code(field).into_iter().chain(cases);
            let Some(code) = codes.find(|code| !allowed.contains(*code)) else {
                continue;
            };
            let holds = |test: &Test| {
                device
                    .reset_code(&device[test.field])
                    .is_some_and(|it| test.codes.contains(it))
            };
            if decl.is_view && !field.when.iter().all(holds) {
                continue;
            }
            let message = format!(
                "the reset value gives `{}` the forbidden code {}",
                decl.name,
                if decl.is_number(code) {
                    decl.number(code)
                } else {
                    code.into()
                }
            );
            let found = report.add(
                Code::ResetForbidden,
                device[first.register].reset_span,
                message,
            );
            match decl.values {
                None => {
                    let runs = Vec::from_iter(
                        decl.runs()
                            .iter()
                            .map(|(low, high)| format!("{low}..{high}")),
                    );
                    found.also(decl.name.span, format!("its range is {}", runs.join(", ")))
                }
                Some(_) => found.also(decl.name.span, "its values do not list that code"),
            };
            found.help("mend the reset value, or allow the code");
            if report.is_full() {
                return;
            }
        }
    }
}

/// A trigger is written as 0 whenever it is not asked for. If it rests at 1, that 0 may be what acts.
pub(super) fn leave_triggers_idle(device: &Device, report: &mut Report) {
    let decls = device.field_decls.iter();
    for decl in decls.filter(|decl| decl.is_trigger()) {
        let raised = decl.elements.iter().find_map(|id| {
            let code = device.reset_code(&device[*id]).filter(|code| *code != 0)?;
            Some((&device[device[*id].write.first()?.register], code))
        });
        let Some((register, code)) = raised else {
            continue;
        };
        let (name, span) = (&decl.name, decl.name.span);
        let message = format!("the trigger `{name}` resets to {code}, but is written as 0");
        report
            .warn(Code::TriggerReset, span, span, message)
            .also(register.reset_span, format!("the reset value of `{}`", register.name))
            .note("every write of the register sends 0 here, unless the trigger is asked for")
            .help("if a written 0 acts, as in a low-active reset, make it a plain field with no `trigger`");
    }
}
