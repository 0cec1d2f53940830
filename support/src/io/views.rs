//! Reading registers that exist only under a condition into a shadow.

use regsmith_core::quirks;

use super::shadow::{Pending, Shadow};
use super::transport::Transport;
use crate::bits::{contains, mark};
use crate::bus::Carries;
use crate::device::{Device, ReadingsOf};
use crate::error::Error;
use crate::image::{self, Array, Image};
use crate::map::flag;

impl<D: Device, T: Carries<D::Family>> Shadow<D, T> {
    /// A test of whether a write slot is what the chip has at its address just now. Only a view may not be.
    #[inline(always)]
    pub(super) fn shows(&self) -> impl Fn(usize) -> bool + Copy + use<D, T> {
        let mut shown = Pending::<D>::filled(0xFF);
        if const { Self::MAP.quirks.is_some() } {
            quirks::drop_hidden(
                Self::MAP,
                self.controls.bytes(),
                self.pending.as_ref(),
                shown.as_mut(),
            );
        }
        move |index| (const { Self::MAP.quirks.is_none() }) || contains(shown.as_ref(), index)
    }

    /// Whether the read slot `source` gives settings to a write slot that `which` chooses.
    pub(super) fn feeds_any(source: usize, which: impl Fn(usize) -> bool) -> bool {
        (0..Self::MAP.writes.len())
            .any(|index| which(index) && image::feeds(Self::MAP, source, index))
    }

    /// Takes over the registers that `which` chooses, as a load does.
    fn adopt(&mut self, readings: &ReadingsOf<D>, which: impl Fn(usize) -> bool) {
        for (index, slot) in Self::MAP.writes.iter().enumerate() {
            if which(index) && slot.is(flag::LOADS) {
                mark(self.pending.as_mut(), index, false);
            }
            if which(index) {
                self.controls.marked().of(slot).fill(0);
            }
        }
        self.take_over(readings, |index, _| which(index));
    }
}

impl<D: Device, T: Carries<D::Family> + Transport> Shadow<D, T> {
    io!(
        /// Ends a load. What is read tells which views exist, and those may hold the conditions of others.
        pub(super) async fn load_with_views(
            &mut self,
            readings: &ReadingsOf<D>,
        ) -> Result<(), Error<T::Error>> {
            let mut left = Pending::<D>::filled(0);
            quirks::add_views(Self::MAP, left.as_mut());
            quirks::loaded(Self::MAP, self.controls.touched().1);
            self.adopt(readings, |index| !contains(left.as_ref(), index));
            loop {
                let shows = self.shows();
                let next = move |index| contains(left.as_ref(), index) && shows(index);
                if !(0..Self::MAP.writes.len()).any(next) {
                    return Ok(());
                }
                let readings = wait!(
                    self.port
                        .read_where(move |source, _| Self::feeds_any(source, next))
                )?;
                self.adopt(&readings, next);
                for index in (0..Self::MAP.writes.len()).filter(|index| next(*index)) {
                    mark(left.as_mut(), index, false);
                }
            }
        }
    );
}
