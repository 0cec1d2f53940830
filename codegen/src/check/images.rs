//! Where each register's bytes lie in the write image and the read image.

use crate::diagnostic::{Code, Report};
use crate::limits;
use crate::model::{Device, Image, RegisterId, Side, Test, agree};

pub(super) fn lay_out(device: &mut Device, report: &mut Report) {
    let pager = device
        .page_select
        .and_then(|id| device[id].write.first())
        .filter(|slice| device[slice.register].masks.settings == slice.bits.mask())
        .map(|slice| slice.register);
    device.write_image = image(device, Side::Write, pager, report);
    device.read_image = image(device, Side::Read, None, report);

    if let Some(decl) = device.page_select.map(|id| device[id].decl)
        && let Some(local) = &mut device[decl].local
    {
        local.write.clear();
    }
    // The runtime owns a page register that has no other setting, so its type has no setters and only one side.
    if let Some(id) = pager {
        let layout = device[device[id].decl].layout;
        device[layout].two_sided = false;
        for field in device[layout].fields.clone() {
            if let Some(local) = &mut device[field].local {
                local.write.clear();
            }
        }
    }
}

fn image(
    device: &mut Device,
    side: Side,
    left_out: Option<RegisterId>,
    report: &mut Report,
) -> Image {
    let ids = (0..device.registers.len()).map(RegisterId);
    let mut registers: Vec<_> = ids
        .filter(|id| device[*id].access.has(side) && Some(*id) != left_out)
        .collect();
    // With each view's registers side by side, bursts can run through them.
    let mut views: Vec<&[Test]> = vec![&[]];
    let mut view_of = |when| {
        views
            .iter()
            .position(|it| agree(it, when))
            .unwrap_or_else(|| {
                views.push(when);
                views.len() - 1
            })
    };
    let order: Vec<_> = (device.registers.iter())
        .map(|it| (it.page, it.overlaps, view_of(&it.when), it.address))
        .collect();
    registers.sort_by_key(|id| order[id.0]);

    let (mut size, mut next_address) = (0, 0);
    for id in &registers {
        let (address, span) = (device[*id].address, device.span(device[*id].width));
        if side == Side::Read && device.replies() {
            // A reply has a byte for each place that the spec leaves out.
            size += address.saturating_sub(next_address) as usize;
            next_address = address + span;
        }
        let register = &mut device[*id];
        match side {
            Side::Write => register.write_offset = Some(size as u16),
            Side::Read => register.read_offset = Some(size as u16),
        }
        size += usize::from(register.size());
        if size > limits::IMAGE_BYTES {
            let message = format!(
                "with this, the registers have more than {} bytes",
                limits::IMAGE_BYTES
            );
            report.add(Code::Limit, device[device[*id].decl].name.span, message);
            break;
        }
    }
    Image { registers, size }
}
