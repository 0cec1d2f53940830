//! The steps of procedures. Generated code calls these, so that a program links only the kinds it uses.

use regsmith_core::quirks;

use super::shadow::Shadow;
use super::transport::Transport;
use crate::bits::mark;
use crate::bus::Carries;
use crate::device::Device;
use crate::error::Error;
use crate::image::Image;
use crate::map::{Change, Check, Map, Slot};

#[doc(hidden)]
impl<D: Device, T: Carries<D::Family> + Transport> Shadow<D, T> {
    io!(
        /// An update. With `HOLD`, what is to follow a reset stays pending.
        pub async fn step_set<const HOLD: bool>(
            &mut self,
            change: &Change<'_>,
        ) -> Result<(), Error<T::Error>> {
            let refreshed = wait_if!(Self::REFRESHES, self.refresh(), Ok(()));
            let mut draft = self.changed(|controls| apply(Self::MAP, change, controls));
            self.commit_after(refreshed, &mut draft)?;
            wait!(self.send::<HOLD>())
        }
    );

    io!(
        /// Sends `slots`, with whatever else is pending.
        pub async fn step_send(&mut self, slots: &[u16]) -> Result<(), Error<T::Error>> {
            wait_if!(Self::REFRESHES, self.refresh(), Ok(()))?;
            let mut pending = self.pending;
            slots
                .iter()
                .for_each(|slot| mark(pending.as_mut(), (*slot).into(), true));
            Self::check(&self.controls, &pending)?;
            self.pending = pending;
            wait!(self.send::<false>())
        }
    );

    io!(
        pub async fn step_wait(&mut self, micros: u32) {
            const {
                assert!(
                    T::TIMED,
                    "this procedure waits: open the chip with `.with_delay(delay)`"
                )
            };
            wait!(self.port.wire.pause(micros));
        }
    );

    io!(
        pub async fn step_expect(&mut self, check: &Check<'static>) -> Result<(), Error<T::Error>> {
            let holds = wait!(self.holds(check))?;
            holds.then_some(()).ok_or(Error::Unexpected(check.name))
        }
    );

    io!(
        pub async fn step_until(&mut self, check: &Check<'static>) -> Result<(), Error<T::Error>> {
            let mut retries = check.retries;
            while !wait!(self.holds(check))? {
                retries = retries.checked_sub(1).ok_or(Error::Timeout(check.name))?;
                wait!(self.step_wait(check.every));
            }
            Ok(())
        }
    );

    io!(
        async fn holds(&mut self, check: &Check<'_>) -> Result<bool, Error<T::Error>> {
            let wanted = |_, slot: &Slot| {
                let mut pieces = check.tests.iter().flat_map(|test| test.pieces);
                pieces.any(|piece| slot.bytes().contains(&piece.offset.into()))
            };
            let readings = wait!(self.port.read_where(wanted))?;
            Ok(check
                .tests
                .iter()
                .all(|test| test.passes(readings.bytes(), 0)))
        }
    );
}

/// Does what the setters of the fields in `change` would.
fn apply<'c, C: Image>(map: &Map<'_>, change: &Change<'_>, controls: &'c mut C) -> &'c mut C {
    for patch in change.patches {
        controls.marked().patch(patch);
        quirks::touch(map, controls.touched().1, patch.offset, 0);
    }
    for (offset, field) in change.views {
        quirks::touch(map, controls.touched().1, *offset, *field);
    }
    controls
}
