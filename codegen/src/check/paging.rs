//! The runtime can select every page by itself.

use crate::diagnostic::{Code, Report};
use crate::model::{Device, FieldId};
use crate::read::Draft;

pub(super) fn pages_can_be_selected(draft: &Draft, report: &mut Report) {
    let device = &draft.device;
    let Some(span) = draft.page_select else {
        if let Some((_, span)) = draft.pages.first() {
            report
                .add(
                    Code::BadPaging,
                    *span,
                    "there is a page, but no way to select it",
                )
                .help("name the field that selects pages, as in `page_select: bank.page`");
        }
        return;
    };
    let Some(id) = device.page_select else {
        return;
    };
    let decl = &device[device[id].decl];
    if let Some(fault) = unfit(device, id) {
        report
            .add(
                Code::BadPaging,
                span,
                format!("`{}` cannot select pages: {fault}", decl.name),
            )
            .also(decl.name.span, "declared here");
        return;
    }
    let codes = device.writable_codes(decl);
    for (page, span) in draft
        .pages
        .iter()
        .filter(|(page, _)| !codes.contains((*page).into()))
    {
        report
            .add(
                Code::BadPaging,
                *span,
                format!("`{}` cannot select the page {page}", decl.name),
            )
            .also(decl.write_span, "this field does not take that code");
    }
}

/// Why the field cannot be written without knowing anything else about the chip.
fn unfit(device: &Device, id: FieldId) -> Option<&'static str> {
    let (field, decl) = (&device[id], &device[device[id].decl]);
    let [slice] = field.write[..] else {
        return Some("it must be written as one span of bits");
    };
    let register = &device[slice.register];
    let declared = &device[register.decl];
    if device.replies() {
        Some("a reply has no pages")
    } else if decl.width > 8 {
        Some("it has more than 8 bits")
    } else if register.page.is_some() {
        Some("its register has a `page`, but must show on all")
    } else if (register.masks.settings, register.masks.requests) != (slice.bits.mask(), 0) {
        Some("it must be its register's only setting, since the register is written unasked")
    } else if declared.elements.len() > 1 || device[declared.layout].users.len() > 1 {
        Some("its register is one of several of a kind")
    } else {
        None
    }
}
