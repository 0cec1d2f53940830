//! The runtime can select every page by itself.

use foldhash::HashMap;

use crate::diagnostic::{Code, Report};
use crate::model::{Device, FieldId, Wide};
use crate::read::Draft;
use crate::source::Span;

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
    let (declared, others) = (
        &device[register.decl],
        register.masks.settings & !slice.bits.mask(),
    );
    if device.replies() {
        Some("a reply has no pages")
    } else if decl.width > 8 {
        Some("it has more than 8 bits")
    } else if register.width > 64 {
        Some("its register has more than 64 bits")
    } else if register.page.is_some() {
        Some("its register has a `page`, but must show on all")
    } else if register.masks.requests != 0 {
        Some("its register is written unasked, and so cannot have a trigger or a side effect")
    } else if others != 0
        && (others & !register.masks.in_place != 0 || register.masks.clear_on_read != 0)
    {
        Some(
            "a read must give its register's other settings and clear nothing, so that they can be kept",
        )
    } else if !field.when.is_empty()
        || !register.unlocked_by.is_empty()
        || register.latched_by.is_some()
    {
        Some("it is written unasked, and so cannot have `when`, `unlocked_by` or `latched_by`")
    } else if declared.elements.len() > 1 || device[declared.layout].users.len() > 1 {
        Some("its register is one of several of a kind")
    } else {
        None
    }
}

/// A page register with no other setting may be written without being read, so the spec should say what its other bits hold.
pub(super) fn other_bits_are_known(
    device: &Device,
    open_resets: &HashMap<Span, u64>,
    report: &mut Report,
) {
    let Some(slice) = device.page_select.and_then(|id| device[id].write.first()) else {
        return;
    };
    let register = &device[slice.register];
    let (open, cause) = match (register.reset, open_resets.get(&register.reset_span)) {
        _ if register.write_offset.is_some() => return,
        (None, _) => (u64::MAX, "it has no `reset`"),
        _ if register.volatile => (u64::MAX, "it is `volatile`"),
        (_, Some(open)) => (*open, "its `reset` has `x` there"),
        (_, None) => return,
    };
    let unknown = open
        & (Wide::ones(register.width) & !(register.masks.written() | register.masks.read)).low();
    if unknown != 0 {
        let span = device[register.decl].name.span;
        let message = format!(
            "selecting a page may overwrite the bits {unknown:#04x} of `{}`, whose value is not known",
            register.name
        );
        report
            .warn(Code::PageBits, span, span, message)
            .here(cause)
            .note(match device.page_kept() {
                0 => "the page register is written without being read",
                _ => "a driver reads and keeps them, but the site's calculator writes 0, and so does `encode` without `--from`",
            })
            .help("say what these bits hold, with the register's `reset` or with `fixed` fields; or declare them as a field");
    }
}
