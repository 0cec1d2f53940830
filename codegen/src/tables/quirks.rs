//! Latches, keys, delays, views, and reset values that depend on a field.

use std::iter::successors;

use foldhash::{HashMap, HashMapExt};
use regsmith_core::map::{Key, NOWHERE, Quirks, Reload, View};

use super::{Extent, Rows, slots};
use crate::model::{Case, Device, FieldDeclId, FieldId, Register, RegisterId, Side, Wide};

/// The number by which a setter names the field `id` to a shadow: 0 unless it is a view.
pub fn view_number(device: &Device, id: FieldDeclId) -> u32 {
    if device[id].is_view {
        id.0 as u32 + 1
    } else {
        0
    }
}

impl<'a> Rows<'a> {
    /// The chip's quirks, if it has any. `waits` has an item for each request.
    pub(super) fn quirks(
        self,
        slot_of: &[Option<u16>],
        waits: impl Iterator<Item = Option<u32>>,
    ) -> Option<&'a Quirks<'a>> {
        let device = self.device;
        let slot = |id: RegisterId| slot_of[id.0].unwrap_or(NOWHERE);
        let written = || {
            device
                .write_image
                .registers
                .iter()
                .map(|id| (*id, &device[*id]))
        };
        let keys = written().flat_map(|(id, register)| {
            register.unlocked_by.iter().map(move |key| Key {
                locked: slot(id),
                slot: slot(*key),
                bytes: self.value(&device[*key], device[*key].start()),
            })
        });
        let reload = |(id, register): (_, &Register)| {
            self.reload(register, slot(id), slot_of, |it| register.settings_of(it))
        };
        let pager = device.page_select.and_then(|id| device[id].write.first());
        let quirks = Quirks {
            follows: self.keep(
                follows(device)
                    .into_iter()
                    .map(|(first, second)| (slot(first), slot(second))),
            ),
            keys: self.keep(keys),
            delays: self.keep(
                waits
                    .zip(0..=u16::MAX)
                    .filter_map(|(wait, index)| Some((index, wait?))),
            ),
            views: self.keep(self.views(slot_of)),
            reloads: self.keep(written().filter_map(reload)),
            page_slot: pager.map_or(NOWHERE, |slice| slot(slice.register)),
            page_kept: device.page_kept(),
            unpaged: device.unpaged_i2c.is_some(),
        };
        let alternatives = device.registers.iter().any(Register::is_alternative);
        (quirks != Quirks::EMPTY || alternatives).then(|| &*self.arena.alloc(quirks))
    }

    /// The row of a register whose reset value depends on a field. `held` gives what its `slot` holds of such a value.
    pub(super) fn reload(
        self,
        register: &Register,
        slot: u16,
        slot_of: &[Option<u16>],
        held: impl Fn(Wide) -> Wide,
    ) -> Option<Reload<'a>> {
        let (field, cases) = register.reset_by.as_ref()?;
        let mut slots = self.device[*field]
            .write
            .iter()
            .map(|it| slot_of[it.register.0]);
        let by = slots.next().filter(|first| slots.all(|it| it == *first));
        let case = |it: &Case<Wide>| {
            (
                self.test(*field, &it.codes),
                self.value(register, held(it.value)),
            )
        };
        Some(Reload {
            slot,
            by: by.flatten().unwrap_or(NOWHERE),
            cases: self.keep(cases.iter().map(case)),
        })
    }

    /// The bytes of a register's value.
    fn value(self, register: &Register, value: Wide) -> &'a [u8] {
        self.keep(Extent::new(0, register.width, register.byte_order).bytes(value))
    }

    fn views(self, slot_of: &[Option<u16>]) -> Vec<View<'a>> {
        let (device, read_of) = (self.device, slots::indices(self.device, Side::Read));
        let registers = device
            .write_image
            .registers
            .iter()
            .filter(|id| !device[**id].when.is_empty());
        let registers = registers.filter_map(|id| {
            Some(View {
                name: &device[*id].name,
                when: self.tests(&device[*id].when),
                slot: slot_of[id.0]?,
                read: read_of[id.0].unwrap_or(NOWHERE),
                field: 0,
                limits: &[],
            })
        });
        let fields = (0..device.fields.len())
            .map(FieldId)
            .filter(|id| device[device[*id].decl].is_view);
        let fields = fields.filter_map(|id| {
            Some(View {
                name: device.short_name(id),
                slot: slot_of[device[id].write.first()?.register.0]?,
                when: self.tests(&device[id].when),
                read: NOWHERE,
                field: view_number(device, device[id].decl),
                limits: self.keep(self.limit(id)),
            })
        });
        registers.chain(fields).collect()
    }
}

/// Each register with its latch, those further from the end of their chain first. Then each view with the
/// others at its addresses, since the chip may keep them in the same cells.
fn follows(device: &Device) -> Vec<(RegisterId, RegisterId)> {
    let written = || device.write_image.registers.iter().copied();
    let mut pairs = Vec::from_iter(written().filter_map(|id| Some((id, device[id].latched_by?))));
    pairs.sort_by_cached_key(|(id, _)| {
        std::cmp::Reverse(successors(Some(*id), |it| device[*it].latched_by).count())
    });
    let (mut owners, mut twins) = (HashMap::<u32, Vec<RegisterId>>::new(), Vec::new());
    for id in written().filter(|id| !device[*id].when.is_empty()) {
        let register = &device[id];
        for address in (0..device.span(register.width)).map(|at| register.address + at) {
            let others = owners.entry(address).or_default();
            let shows = |other: &&RegisterId| {
                device[**other]
                    .page
                    .zip(register.page)
                    .is_none_or(|(a, b)| a == b)
            };
            twins.extend(
                others
                    .iter()
                    .filter(shows)
                    .flat_map(|other| [(id, *other), (*other, id)]),
            );
            others.push(id);
        }
    }
    twins.sort_unstable();
    twins.dedup();
    [pairs, twins].concat()
}
