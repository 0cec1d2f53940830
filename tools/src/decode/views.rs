//! What an address means where several things have it: views, and overlaps.

use regsmith_codegen::model::{Access, FieldId, RegisterId, Side, Test, Wide};

use super::Known;
use super::chip::Chip;
use super::interface::{Miss, Occupant, Way};
use super::state::{REACH, State};
use crate::meaning;

/// Registers of one message that the state has not taken yet, with their direction.
pub(super) type Untaken<'p> = (Side, &'p [(RegisterId, Known<Wide>)]);

impl State<'_> {
    /// The code of a field that chooses something, once the `parts` have been taken.
    fn code_after(&self, id: FieldId, (side, parts): Untaken<'_>) -> Option<u64> {
        let (field, mut code) = (&self.device[id], self.known(id));
        for (register, bits) in parts.iter().take(REACH) {
            let only = |own| (own == *register).then_some(bits);
            code.learn(Known::of_field(field.slices(side), only));
        }
        code.whole(self.device[field.decl].width)
    }

    /// Whether a view exists then; or else a field that the capture has not shown.
    pub(super) fn shows(&self, when: &[Test], parts: Untaken<'_>) -> Result<bool, FieldId> {
        meaning::holds(when, |id| self.code_after(id, parts))
    }

    /// The code of the field that chooses the scale of `field` then.
    pub(super) fn scale_by(&self, field: FieldId, parts: Untaken<'_>) -> Option<u64> {
        let id = self.device[field].scale_by?;
        let exists = self.shows(&self.device[id].when, parts) == Ok(true);
        self.code_after(id, parts).filter(|_| exists)
    }
}

impl<'a> Chip<'a> {
    /// What `address` reaches after the `earlier` registers of its message.
    pub(super) fn find(
        &self,
        way: Way,
        address: u32,
        earlier: &[(RegisterId, Known<Wide>)],
    ) -> Result<Occupant<'a>, Miss> {
        let latest = &earlier[earlier.len().saturating_sub(REACH)..];
        let shows = |when: &[Test]| self.state.shows(when, (way.0, latest));
        self.interface.find(way, address, self.page, shows)
    }

    /// What has `overlaps` and is meant by a transfer of `length` bytes from `start` on, if anything.
    ///
    /// The bytes do not tell. So the other registers are meant if the transfer covers some of them exactly,
    /// unless it is a read of several that reaches settings.
    pub(super) fn overlap(
        &self,
        way: Way,
        (start, steps): (u32, bool),
        length: usize,
    ) -> Option<Occupant<'a>> {
        let device = self.device;
        let fits = |occupant: &Occupant<'_>| match *occupant {
            Occupant::Register(id, first) => {
                let exists = self.state.shows(&device[id].when, (way.0, &[])) == Ok(true);
                exists && first == 0 && usize::from(device[id].size()) == length
            }
            Occupant::Buffer(..) => true,
        };
        let found = self.interface.overlaps(way, start, self.page).find(fits)?;
        let (mut address, mut covered) = (start, 0);
        while covered < length {
            let Ok(Occupant::Register(id, 0)) = self.find(way, address, &[]) else {
                return Some(found);
            };
            let (register, size) = (&device[id], usize::from(device[id].size()));
            let reaches_settings = way.0 == Side::Read && register.access != Access::ReadOnly;
            if register.overlaps || (size != length && (reaches_settings || !steps)) {
                return Some(found);
            }
            covered += size;
            address = address.wrapping_add(device.span(register.width));
        }
        (covered > length).then_some(found)
    }
}
