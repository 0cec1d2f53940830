//! The write planner against brute force, on random register maps.
//!
//! The reference shares no code with the planner: it tries every way to cut the order of the
//! pending registers into transactions, and judges each by the rules in `docs/runtime.md`.

use proptest::prelude::*;
use regsmith::map::{self, Map, Protocol, flag};
use regsmith_core::plan::Queue;

#[derive(Clone, Debug)]
struct Register {
    address: u16,
    size: u8,
    pending: bool,
    last: bool,
    volatile: bool,
}

#[derive(Clone, Debug)]
struct Case {
    registers: Vec<Register>,
    write_before: Vec<(u16, u16)>,
    address_bytes: u8,
    byte_addressed: bool,
    i2c: bool,
    bursts: Option<(u16, u16)>,
    max_burst: Option<u16>,
}

/// The registers of each transaction.
type Plan = Vec<Vec<usize>>;

impl Case {
    fn end(&self, index: usize) -> u16 {
        let Register { address, size, .. } = self.registers[index];
        address + if self.byte_addressed { size.into() } else { 1 }
    }

    fn size(&self, registers: &[usize]) -> usize {
        let sizes = registers.iter().map(|index| self.registers[*index].size);
        sizes.map(usize::from).sum()
    }

    fn must_precede(&self, one: usize, other: usize) -> bool {
        self.write_before.contains(&(one as u16, other as u16))
            || (self.registers[other].last && !self.registers[one].last)
    }

    /// By address, holding a register back until those that must precede it have gone.
    fn order(&self) -> Vec<usize> {
        let all = 0..self.registers.len();
        let mut left: Vec<_> = all.filter(|index| self.registers[*index].pending).collect();
        let mut order = Vec::new();
        while !left.is_empty() {
            let free = |index: &usize| !left.iter().any(|other| self.must_precede(*other, *index));
            order.push(left.remove(left.iter().position(free).unwrap()));
        }
        order
    }

    /// The plan that ends a transaction after each register whose bit is set in `cuts`, if allowed.
    fn plan(&self, order: &[usize], cuts: u32) -> Option<Plan> {
        let mut plan: Plan = Vec::new();
        for (position, &index) in order.iter().enumerate() {
            if position == 0 || cuts >> (position - 1) & 1 == 1 {
                plan.push(vec![index]);
                continue;
            }
            let (sent, unsent) = order.split_at(position);
            let (previous, burst) = (sent[position - 1], plan.last_mut()?);
            let may_resend = |filler: usize| {
                !self.registers[filler].volatile
                    && !unsent.contains(&filler)
                    && !unsent.iter().any(|other| self.must_precede(*other, filler))
                    && !sent.iter().any(|other| self.must_precede(filler, *other))
            };
            burst.extend(previous + 1..=index);
            let (low, high) = self.bursts?;
            let allowed = previous < index
                && (previous + 1..index).all(may_resend)
                && (previous..index).all(|i| self.end(i) == self.registers[i + 1].address)
                && low <= self.registers[burst[0]].address
                && self.end(index) - 1 <= high
                && self.size(burst) <= self.max_burst.map_or(usize::MAX, usize::from);
            if !allowed {
                return None;
            }
        }
        Some(plan)
    }

    /// All bytes on the wire, and then the data bytes: of two plans of one length, the one that
    /// resends less is the better.
    fn cost(&self, plan: &Plan) -> (usize, usize) {
        let data = self.size(&plan.concat());
        let head = usize::from(self.address_bytes) + usize::from(self.i2c);
        (data + head * plan.len(), data)
    }

    /// Every byte of a register holds the register's index.
    fn data(&self, registers: impl Iterator<Item = usize>) -> Vec<u8> {
        let bytes = |index: usize| vec![index as u8; self.size(&[index])];
        registers.flat_map(bytes).collect()
    }

    fn frames(&self, plan: &Plan) -> Vec<Vec<u8>> {
        let frame = |burst: &Vec<usize>| {
            let address = self.registers[burst[0]].address.to_be_bytes();
            let head = &address[2 - usize::from(self.address_bytes)..];
            [head, &self.data(burst.iter().copied())].concat()
        };
        plan.iter().map(frame).collect()
    }

    /// What the runtime sends.
    fn flush(&self) -> Vec<Vec<u8>> {
        let (mut writes, mut offset, mut pending) = (Vec::new(), 0, [0; 2]);
        for (index, r) in self.registers.iter().enumerate() {
            let flags = (u8::from(r.last) * flag::LAST) | (u8::from(r.volatile) * flag::NO_BRIDGE);
            writes.push(map::slot(r.address.into(), offset, r.size.into(), flags));
            offset += u16::from(r.size);
            pending[index / 8] |= u8::from(r.pending) << (index % 8);
        }
        let map = Map {
            address_bytes: self.address_bytes,
            byte_addressed: self.byte_addressed,
            writes: &writes,
            order: &self.write_before,
            ..Map::EMPTY
        };
        let protocol = Protocol {
            burst_write: self.bursts.map(|(low, high)| (low.into(), high.into())),
            max_burst: self.max_burst,
            ..if self.i2c {
                Protocol::I2C
            } else {
                Protocol::SPI
            }
        };
        let (image, mut frames) = (self.data(0..self.registers.len()), Vec::new());
        // No more than generated code provides.
        let mut costs = vec![0; self.max_burst.map_or(0, |limit| usize::from(limit) + 1)];
        let (again, fillers) = (&mut [0xFF; 2], Some(&map::Variant::EMPTY));
        let mut queue = Queue::new(&mut pending, again, fillers, &mut costs);
        while let Some(run) = queue.next(&map, map.bus(&protocol), &image) {
            let (target, data) = (
                run.target(&map, map::Side::Write).unwrap(),
                &image[run.bytes(&writes)],
            );
            frames.push(protocol.write(&map, target, data, &mut [0; 64]).to_vec());
            queue.confirm(run);
        }
        assert_eq!(pending, [0; 2]);
        frames
    }
}

fn cases() -> impl Strategy<Value = Case> {
    use proptest::{bool::weighted, collection::vec, option};

    let size = prop_oneof![4 => Just(1u8), 1 => 2..=3u8];
    let flags = [0.05, 0.6, 0.08, 0.08].map(weighted);
    let registers = vec((size, flags, any::<u8>()), 1..=12);
    let pairs = vec((0..12u16, 0..12u16), 0..4);
    let bursts = option::weighted(
        0.95,
        prop_oneof![3 => Just((0, 99)), 1 => (0..4u16, 4..16u16)],
    );
    let bus = (1..=2u8, any::<[bool; 2]>(), bursts, option::of(3..8u16));
    (registers, pairs, bus).prop_map(|(drafts, mut write_before, bus)| {
        let (address_bytes, [byte_addressed, i2c], bursts, max_burst) = bus;
        let base = if address_bytes == 2 { 0x12F8 } else { 0 };
        let (mut registers, mut address) = (Vec::new(), base);
        for &(size, [hole, pending, last, volatile], _) in &drafts {
            address += u16::from(hole);
            registers.push(Register {
                address,
                size,
                pending,
                last,
                volatile,
            });
            address += if byte_addressed { size.into() } else { 1 };
        }
        // Pairs that follow one random ranking cannot form a cycle.
        let rank = |index: u16| drafts.get(usize::from(index)).map(|d| (d.1[2], d.2));
        write_before.retain(|&(one, other)| rank(one).is_some() && rank(one) < rank(other));
        let bursts = bursts.map(|(low, high)| (base + low, base + high));
        Case {
            registers,
            write_before,
            address_bytes,
            byte_addressed,
            i2c,
            bursts,
            max_burst,
        }
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 6000, failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_plan_is_allowed_and_has_the_fewest_bytes(case in cases()) {
        let order = case.order();
        let cuts = 0..1 << order.len().saturating_sub(1);
        let plans: Vec<_> = cuts.filter_map(|cuts| case.plan(&order, cuts)).collect();
        let least = plans.iter().map(|plan| case.cost(plan)).min();
        let best = plans.iter().filter(|plan| Some(case.cost(plan)) == least);
        let best: Vec<_> = best.map(|plan| case.frames(plan)).collect();
        let sent = case.flush();
        prop_assert!(best.contains(&sent), "sent {sent:02x?}, not one of {best:02x?}");
    }
}
