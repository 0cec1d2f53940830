//! A field that changes by itself is read in one transaction.

use std::iter::successors;

use regsmith_core::map::{Map, Protocol, flag};
use regsmith_core::plan::{self, Run};

use crate::diagnostic::{Code, Report};
use crate::model::{Device, Field, Model, Register, Side, Slice};
use crate::tables::{Arena, Tables};

/// Why a burst ends, and the mend.
type Obstacle = (String, &'static str);

/// A changing field that is read from several registers.
struct Split<'a> {
    field: &'a Field,
    /// The places of its registers in the read image, ascending.
    slots: Vec<usize>,
    first: usize,
    last: usize,
}

pub(super) fn changing_fields_are_read_at_once(device: &Model, report: &mut Report) {
    let splits = splits(device);
    if splits.is_empty() {
        return;
    }
    let arena = Arena::new();
    let tables = Tables::new(device, &arena);
    let buses = device.buses().zip(&tables.buses);
    let mut warned = vec![false; device.field_decls.len()];
    // A reply is one transaction, whatever the bursts are.
    for (bus, protocol) in buses.skip(device.replies().into()) {
        let bus = bus.name();
        let reads = Reads::new(device, &tables.map, protocol);
        for split in &splits {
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
        .filter(|field| changes(device, field))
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

/// Where the planner ends its read bursts on one bus. Each list ascends.
struct Reads<'a> {
    device: &'a Device,
    most: usize,
    /// The slots from which no burst runs on into the next.
    stops: Vec<usize>,
    /// The slots that a read clears.
    clearing: Vec<usize>,
    /// The last slot of each burst, when all is read.
    ends: Vec<usize>,
}

impl<'a> Reads<'a> {
    fn new(device: &'a Device, map: &Map<'_>, protocol: &Protocol) -> Self {
        let slots = || 0..map.reads.len();
        let flows = |slot: usize| plan::flows_on(map, map.bus(protocol), Side::Read, slot);
        let next = |from| {
            plan::read::next(map, map.bus(protocol), from, |_, slot| {
                !slot.is(flag::CLEARS)
            })
        };
        let runs = successors(next(0), |run: &Run| next(run.last + 1));
        Self {
            device,
            most: protocol.burst_limit(),
            stops: slots().filter(|slot| !flows(*slot)).collect(),
            clearing: Vec::from_iter(slots().filter(|slot| map.reads[*slot].is(flag::CLEARS))),
            ends: runs.map(|run| run.last).collect(),
        }
    }

    fn register(&self, slot: usize) -> &'a Register {
        &self.device[self.device.read_image.registers[slot]]
    }

    fn obstacle(&self, split: &Split<'_>) -> Option<Obstacle> {
        let (first, last) = (self.register(split.first), self.register(split.last));
        if first.page != last.page {
            let cause = format!("`{}` and `{}` differ in `page`", first.name, last.name);
            return Some((cause, "check the `page` of each"));
        }
        if let [slot, ..] = *within(&self.stops, split.first, split.last) {
            let (this, next) = (self.register(slot), self.register(slot + 1));
            return Some(stop(self.device, this, next));
        }
        let is_own = |slot: &&usize| split.slots.contains(slot);
        let clearing = within(&self.clearing, split.first, split.last + 1);
        if let Some(slot) = clearing.iter().find(|slot| !is_own(slot)) {
            let name = &self.register(*slot).name;
            let cause = format!("`{name}` lies between them, and a read would clear it");
            return Some((cause, "read the field until two readings agree"));
        }
        let size = usize::from(last.read_offset? - first.read_offset?) + usize::from(last.size());
        let cause = if size > self.most {
            format!("it takes a burst of {size} bytes")
        } else if clearing.is_empty() && !within(&self.ends, split.first, split.last).is_empty() {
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
fn stop(device: &Device, this: &Register, next: &Register) -> Obstacle {
    let end = this.address.wrapping_add(device.span(this.width));
    if this.page != next.page || end != next.address {
        let page = this.page.map(|page| format!(" with `page: {page}`"));
        let page = page.unwrap_or_default();
        let cause = format!("a burst ends at {end:#04x}, where no register{page} can be read");
        let mend = "if the chip lets a burst pass there, declare the registers in between";
        return (cause, mend);
    }
    let cause = format!(
        "no burst reads `{}` and `{}` together",
        this.name, next.name
    );
    let mend = "if the chip steps through addresses, let `burst_read` cover them";
    (cause, mend)
}
