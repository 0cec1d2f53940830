//! A field that changes by itself is read in one transaction.
//!
//! This follows the runtime's read planner, which joins only neighbours in the read image.

use crate::diagnostic::{Code, Report};
use crate::model::{Bursts, Device, Field, Register, Slice};

/// Why a burst ends, and the mend.
type Obstacle = (String, &'static str);

/// A field that is read from several registers.
struct Split<'a> {
    field: &'a Field,
    /// The places of its registers in the read image, ascending.
    slots: Vec<usize>,
    first: usize,
    last: usize,
}

pub(super) fn changing_fields_are_read_at_once(device: &Device, report: &mut Report) {
    let splits = splits(device);
    if !splits.iter().any(|split| changes(device, split.field)) {
        return;
    }
    let mut warned = vec![false; device.field_decls.len()];
    // A reply is one transaction, whatever the bursts are.
    for (bus, bursts) in device.buses().skip(device.replies().into()) {
        let reads = Reads::new(device, bursts, &splits);
        for split in splits.iter().filter(|split| changes(device, split.field)) {
            let (field, decl) = (split.field, &device[split.field.decl]);
            if !warned[field.decl.0]
                && let Some((cause, mend)) = reads.obstacle(split)
            {
                warned[field.decl.0] = true;
                let message = format!(
                    "on {bus}, `{}` can change between the reads of its parts",
                    field.name
                );
                report
                    .warn(Code::TornRead, decl.name.span, decl.read_span, message)
                    .note(cause)
                    .help(mend);
            }
        }
    }
}

fn splits(device: &Device) -> Vec<Split<'_>> {
    let mut slot_of = vec![0; device.registers.len()];
    for (slot, id) in device.read_image.registers.iter().enumerate() {
        slot_of[id.0] = slot;
    }
    let several = device.fields.iter().filter(|field| field.read.len() > 1);
    several
        .filter_map(|field| {
            let mut slots: Vec<usize> = field.read.iter().map(|s| slot_of[s.register.0]).collect();
            slots.sort_unstable();
            let (first, last) = (*slots.first()?, *slots.last()?);
            (first < last).then_some(Split {
                field,
                slots,
                first,
                last,
            })
        })
        .collect()
}

/// Whether the chip may change the field.
fn changes(device: &Device, field: &Field) -> bool {
    let decl = &device[field.decl];
    let is_volatile = |slice: &Slice| device[slice.register].volatile;
    let is_steady = |slice: &Slice| {
        let masks = device[slice.register].masks;
        slice.bits.mask() & !(masks.settings | masks.fixed) == 0 && !is_volatile(slice)
    };
    let source = match field.write.is_empty() {
        true => &field.mirrors,
        false => &field.write,
    };
    source.is_empty()
        || !source.iter().all(is_steady)
        || field.read.iter().any(is_volatile)
        || decl.clear_on_read
}

/// Where one bus ends its read bursts. Each list ascends.
struct Reads<'a> {
    registers: Vec<&'a Register>,
    most: usize,
    /// The slots from which no burst runs on into the next.
    stops: Vec<(usize, Obstacle)>,
    /// The slots that a read clears.
    clearing: Vec<usize>,
    /// The slots after which `max_burst` ends a burst inside a field, when all is read.
    cuts: Vec<usize>,
}

impl<'a> Reads<'a> {
    fn new(device: &'a Device, bursts: &Bursts, splits: &[Split<'_>]) -> Self {
        let ids = &device.read_image.registers;
        let registers: Vec<&Register> = ids.iter().map(|id| &device[*id]).collect();
        let most = bursts.max.map_or(usize::MAX, usize::from);
        let clears = |slot: &usize| device.is_read_on_request(registers[*slot]);
        let mut ends = vec![0; registers.len()];
        for split in splits {
            ends[split.first] = split.last.max(ends[split.first]);
        }
        let (mut stops, mut cuts) = (Vec::new(), Vec::new());
        let (mut open_until, mut bytes) = (0, 0);
        for (slot, pair) in registers.windows(2).enumerate() {
            open_until = ends[slot].max(open_until);
            bytes += usize::from(pair[0].size());
            if open_until <= slot {
                bytes = 0;
            } else if let Some(obstacle) = stop(device, bursts, pair[0], pair[1]) {
                stops.push((slot, obstacle));
                bytes = 0;
            } else if clears(&slot) {
                bytes = 0;
            } else if bytes + usize::from(pair[1].size()) > most {
                cuts.push(slot);
                bytes = 0;
            }
        }
        Self {
            clearing: (0..registers.len()).filter(clears).collect(),
            registers,
            most,
            stops,
            cuts,
        }
    }

    fn obstacle(&self, split: &Split<'_>) -> Option<Obstacle> {
        let (first, last) = (self.registers[split.first], self.registers[split.last]);
        if first.page != last.page {
            let cause = format!("`{}` and `{}` differ in `page`", first.name, last.name);
            return Some((cause, "check the `page` of each"));
        }
        let stop = self.stops.partition_point(|(slot, _)| *slot < split.first);
        if let Some((_, obstacle)) = self.stops.get(stop).filter(|(slot, _)| *slot < split.last) {
            return Some(obstacle.clone());
        }
        let is_own = |slot: &&usize| split.slots.contains(slot);
        let clearing = within(&self.clearing, split.first, split.last + 1);
        if let Some(slot) = clearing.iter().find(|slot| !is_own(slot)) {
            let name = &self.registers[*slot].name;
            let cause = format!("`{name}` lies between them, and a read would clear it");
            return Some((cause, "read the field until two readings agree"));
        }
        let size = usize::from(last.read_offset? - first.read_offset?) + usize::from(last.size());
        let cause = if size > self.most {
            format!("it takes a burst of {size} bytes")
        } else if clearing.is_empty() && !within(&self.cuts, split.first, split.last).is_empty() {
            "a read of all registers must take it in one burst with other split fields".to_owned()
        } else {
            return None;
        };
        let cause = format!("{cause}, and `max_burst` is {}", self.most);
        Some((cause, "if the chip allows it, raise `max_burst`"))
    }
}

/// Those of the ascending `slots` from `first` up to, but not with, `end`.
fn within(slots: &[usize], first: usize, end: usize) -> &[usize] {
    let [from, to] = [first, end].map(|bound| slots.partition_point(|slot| *slot < bound));
    &slots[from..to]
}

/// Why no burst runs from `this` into `next`, its neighbour in the read image.
fn stop(device: &Device, bursts: &Bursts, this: &Register, next: &Register) -> Option<Obstacle> {
    let end = |register: &Register| u32::from(register.address) + device.span(register.width);
    if this.page != next.page || end(this) != u32::from(next.address) {
        let page = this.page.map(|page| format!(" with `page: {page}`"));
        let (page, address) = (page.unwrap_or_default(), end(this));
        let cause = format!("a burst ends at {address:#04x}, where no register{page} can be read");
        let mend = "if the chip lets a burst pass there, declare the registers in between";
        return Some((cause, mend));
    }
    let covered = bursts
        .read
        .is_some_and(|range| this.address >= range.first && end(next) - 1 <= range.last.into());
    (!covered).then(|| {
        let (this, next) = (&this.name, &next.name);
        (
            format!("no burst reads `{this}` and `{next}` together"),
            "if the chip steps through addresses, let `burst_read` cover them",
        )
    })
}
