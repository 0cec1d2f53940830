//! Changing a setting clears no flag.

use crate::diagnostic::{Code, Report};
use crate::model::{Device, Field, RegisterId};

/// Before a volatile register is changed, each register that its settings read back in is read.
pub(super) fn changes_clear_nothing(device: &Device, report: &mut Report) {
    // A shadow never reads a reply again to change a register.
    if device.replies() {
        return;
    }
    for decl in &device.register_decls {
        let mut elements = decl.elements.iter();
        let Some((id, (read, flag))) = elements.find_map(|id| Some((*id, cleared(device, *id)?)))
        else {
            continue;
        };
        let read = match read == id {
            true => "the register".to_owned(),
            false => format!("`{}`", device[read].name),
        };
        let (flag, span) = (&device[flag.decl].name, decl.name.span);
        let message = format!(
            "changing a setting in `{}` reads {read}, which clears `{flag}`",
            device[id].name
        );
        let found = report.warn(Code::ClearedByChange, span, span, message);
        found
            .here("it is `volatile`, so it is read before a change")
            .also(flag.span, "a read clears this")
            .help("if the chip never changes the settings, leave out `volatile`");
        if !device.flat {
            found.note("in a Rust shadow, only the setters of a `flat` spec read it first; `modify` writes its other settings as of the last `load`");
        }
    }
}

/// A register that a change of `id` reads, with a field that this read clears.
fn cleared(device: &Device, id: RegisterId) -> Option<(RegisterId, &Field)> {
    let register = &device[id];
    if !register.volatile || register.write_offset.is_none() {
        return None;
    }
    let fields = |id: RegisterId| device[id].fields.iter().map(|field| &device[*field]);
    let lasting = fields(id).filter(|field| !device[field.decl].clear_on_read);
    let moved = lasting.flat_map(|field| {
        let here = field.write.iter().filter(|slice| slice.register == id);
        here.flat_map(|written| {
            let settings = written.bits.extract(register.masks.settings) << written.shift;
            field
                .read
                .iter()
                .filter(move |read| read.spread(settings) != 0)
        })
    });
    let own = register.masks.reads_back().then_some(id);
    let mut read = own.into_iter().chain(moved.map(|slice| slice.register));
    read.find_map(|read| {
        let is_cleared = |field: &&Field| {
            device[field.decl].clear_on_read && field.read.iter().any(|s| s.register == read)
        };
        Some((read, fields(read).find(is_cleared)?))
    })
}
