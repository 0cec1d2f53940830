//! A reset value may be written back.

use crate::diagnostic::{Code, Report};
use crate::model::Device;

pub(super) fn hold_writable_codes(device: &Device, report: &mut Report) {
    // A fixed field is laid over its reset value, and a request is cleared from it.
    let settings = device
        .field_decls
        .iter()
        .filter(|decl| decl.fixed.is_none() && decl.effect.is_none());
    for decl in settings.filter(|decl| !device.takes_every_code(decl)) {
        let allowed = device.writable_codes(decl);
        for field in decl.elements.iter().map(|id| &device[*id]) {
            let (Some(first), Some(code)) = (field.write.first(), device.reset_code(field)) else {
                continue;
            };
            if allowed.contains(code) {
                continue;
            }
            let message = format!(
                "the reset value gives `{}` the forbidden code {}",
                decl.name,
                decl.number(code)
            );
            let found = report.add(
                Code::ResetForbidden,
                device[first.register].reset_span,
                message,
            );
            match decl.range {
                Some((low, high)) => {
                    found.also(decl.name.span, format!("its range is {low}..{high}"))
                }
                None => found.also(decl.name.span, "its values do not list that code"),
            };
            found.help("mend the reset value, or allow the code");
            if report.is_full() {
                return;
            }
        }
    }
}
