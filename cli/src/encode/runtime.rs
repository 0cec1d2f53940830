//! The compiler's tables in the runtime's types, for its checks and its planner.
//!
//! The runtime's tables are meant to be constants, so these are leaked; a run builds them once.

use std::collections::BTreeSet;

use regsmith::Refusal;
use regsmith::bits::{self, Piece, Shape};
use regsmith::map::{self, Map, Protocol};
use regsmith::offline::{self, Job, Room};
use regsmith_codegen::model::{
    Addressing, ByteOrder, Effect, Model, RegisterId, Resets, Side, Variant,
};
use regsmith_codegen::tables::{self, Extent, Tables};

use super::Wire;
use crate::decode::Known;

/// One flush, ready to be checked and planned.
pub(super) struct Runtime {
    map: Map<'static>,
    variant: map::Variant<'static>,
    image: Vec<u8>,
    pending: Vec<u8>,
}

impl Runtime {
    /// The flush that writes the registers `sent` with their values in `registers`.
    ///
    /// The image has 0 for unknown bits. Tests of such bits are left out, and so are the rules whose
    /// condition has one, so that nothing is judged on those zeros.
    pub fn new(
        model: &Model,
        variant: Option<&Variant>,
        registers: &[Known],
        sent: &BTreeSet<RegisterId>,
    ) -> Self {
        let tables = Tables::new(model);
        let size = model.write_image.size;
        let (mut image, mut known) = (vec![0; size], vec![0; size]);
        let mut pending = vec![0; tables.writes.len().div_ceil(8)];
        for (index, slot) in tables.writes.iter().enumerate() {
            let Known { mask, value } = registers[slot.register.0];
            let extent = Extent::of(model, slot.register, Side::Write);
            for patch in extent
                .into_iter()
                .flat_map(|extent| extent.patches(mask, value))
            {
                let offset = usize::from(patch.offset);
                (image[offset], known[offset]) = (patch.value, patch.mask);
            }
            pending[index / 8] |= u8::from(sent.contains(&slot.register)) << (index % 8);
        }

        let is_known = |test: &tables::Test| {
            let mut pieces = test.pieces.iter();
            pieces.all(|piece| piece.mask() & !known[usize::from(piece.offset)] == 0)
        };
        let tests =
            |tests: &[tables::Test]| leak(tests.iter().filter(|own| is_known(own)).map(test));
        let rules = tables
            .rules
            .iter()
            .filter(|rule| rule.when.iter().all(is_known));
        let map = Map {
            address_bytes: model.address_bits / 8,
            byte_addressed: model.addressing == Addressing::Bytes,
            writes: leak(tables.writes.iter().map(|own| slot(model, own))),
            reset: tables.reset.clone().leak(),
            // A register that is not sent may be unknown, so it precedes nothing even after a reset.
            order: leak(tables.order.iter().copied().filter(|(before, _)| {
                sent.contains(&tables.writes[usize::from(*before)].register)
            })),
            requests: leak(tables.requests.iter().map(request)),
            limits: tests(&tables.limits),
            rules: leak(rules.map(|rule| map::Rule {
                name: rule.name.clone().leak(),
                when: tests(&rule.when),
                require: tests(&rule.require),
            })),
            pager: tables.pager.map(|own| pager(model, own)),
            ..Map::EMPTY
        };
        let mut variants = model.variants.iter().zip(&tables.variants);
        let chosen =
            variants.find(|(own, _)| variant.is_some_and(|v| v.name.text == own.name.text));
        let variant = map::Variant {
            limits: chosen.map_or(&[], |(_, own)| tests(&own.limits)),
            ..map::Variant::EMPTY
        };
        Self {
            map,
            variant,
            image,
            pending,
        }
    }

    /// Checks the image, and gives the transactions. `whole` says that every register is sent, and
    /// so may be sent again after a reset.
    pub fn plan(mut self, wire: Wire<'_>, whole: bool) -> Result<Vec<Vec<u8>>, Refusal> {
        let room = Room {
            sets: &mut vec![0; 2 * self.pending.len()],
            frame: &mut vec![0; self.image.len() + 2],
            costs: &mut vec![0; self.map.writes.len() + 1],
        };
        let job = Job {
            image: &mut self.image,
            pending: &mut self.pending,
            known: whole,
        };
        offline::check(&self.map, &self.variant, &job)?;
        let mut writes = Vec::new();
        offline::flush(&self.map, &protocol(wire), job, room, |frame| {
            writes.push(frame.to_vec())
        });
        Ok(writes)
    }
}

/// What a write needs to know of a bus.
fn protocol(wire: Wire<'_>) -> Protocol {
    let (base, bursts) = match wire {
        Wire::I2c(i2c, _) => (Protocol::I2C, &i2c.bursts),
        Wire::Spi(spi) => {
            let base = Protocol {
                address_mask: spi.address_mask,
                write_flag: spi.write_flag,
                ..Protocol::SPI
            };
            (base, &spi.bursts)
        }
    };
    Protocol {
        burst_write: bursts.write.map(|range| (range.first, range.last)),
        max_burst: bursts.max,
        burst_flag: bursts.flag,
        ..base
    }
}

fn leak<T>(items: impl Iterator<Item = T>) -> &'static [T] {
    items.collect::<Vec<_>>().leak()
}

fn piece(piece: &tables::Piece) -> Piece {
    bits::piece(piece.offset, piece.msb, piece.lsb)
}

fn slot(model: &Model, slot: &tables::Slot) -> map::Slot {
    let register = &model[slot.register];
    map::Slot {
        page: register.page,
        ..map::slot(
            register.address,
            slot.offset,
            register.size(),
            slot.flag_bits(),
        )
    }
}

fn test(test: &tables::Test) -> map::Test<'static> {
    map::Test {
        field: test.field.clone().leak(),
        pieces: leak(test.pieces.iter().map(piece)),
        codes: leak(
            test.codes
                .iter()
                .map(|own| map::codes(own.mask, own.low, own.high)),
        ),
    }
}

fn request(request: &tables::Request) -> map::Request {
    map::Request {
        slot: request.slot,
        piece: piece(&request.piece),
        effect: match request.effect {
            Effect::SelfClearing => map::Effect::SelfClearing,
            Effect::RisingEdge => map::Effect::RisingEdge,
            Effect::Clear => map::Effect::Clear,
            Effect::Set => map::Effect::Set,
            Effect::Toggle => map::Effect::Toggle,
        },
        resets: match request.resets {
            Resets::Nothing => map::Resets::Nothing,
            Resets::Others => map::Resets::Others,
            Resets::All => map::Resets::All,
        },
    }
}

fn pager(model: &Model, pager: tables::Pager) -> map::Pager {
    let register = &model[pager.register];
    map::Pager {
        address: register.address,
        shape: Shape {
            size: register.size(),
            little_endian: register.byte_order == ByteOrder::Little,
        },
        base: pager.base,
        lsb: pager.lsb,
    }
}
