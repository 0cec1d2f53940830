//! The write planner against brute force, on random register maps.
//!
//! The reference shares no code with the planner: it tries every way to cut the order of the
//! pending registers into transactions, and judges each by the rules in `docs/runtime.md`.

use proptest::prelude::*;
use regsmith::map::{self, Map, Protocol, flag};
use regsmith_core::frame::{self, Crc, Framing, Word};
use regsmith_core::plan::Queue;

#[derive(Clone, Debug)]
struct Register {
    address: u16,
    size: u8,
    pending: bool,
    last: bool,
    volatile: bool,
    /// Its index among the frames, if there are any.
    frame: usize,
}

/// A write frame, by its numbers of bytes.
#[derive(Clone, Debug)]
struct Frame {
    /// Before the data.
    head: u16,
    /// Whether a check value follows the data, or each word of it.
    checked: bool,
    /// Further steps, with what they send and receive.
    others: Vec<[u16; 2]>,
    bursts: bool,
}

impl Frame {
    /// The two lines of each step.
    fn words(&self, every: u16) -> Vec<[Vec<Word>; 2]> {
        let pad = |bytes: u16| Vec::from_iter((bytes > 0).then_some(Word::Pad(8 * bytes)));
        let data = match (self.checked, every) {
            (false, _) => vec![Word::Data],
            (true, 0) => vec![Word::Data, Word::Check],
            (true, _) => vec![Word::Checked],
        };
        let send = [vec![Word::Address(7, 0)], pad(self.head - 1), data].concat();
        let others = self.others.iter().map(|bytes| bytes.map(pad));
        [[send, Vec::new()]].into_iter().chain(others).collect()
    }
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
    /// Empty on a plain chip.
    frames: Vec<Frame>,
    /// The bytes of a check value, and the data bytes that each follows; 0 for all.
    check: (u8, u16),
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
            let frame = self.registers[index].frame;
            let shares = |frames: &Frame| {
                frames.bursts && burst.iter().all(|i| self.registers[*i].frame == frame)
            };
            let allowed = previous < index
                && self.frames.get(frame).is_none_or(shares)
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
        let wire = plan.iter().map(|burst| self.wire_bytes(burst));
        (wire.sum(), self.size(&plan.concat()))
    }

    fn wire_bytes(&self, burst: &[usize]) -> usize {
        let (data, chip) = (self.size(burst), usize::from(self.i2c));
        let Some(frame) = self.frames.get(self.registers[burst[0]].frame) else {
            return chip + usize::from(self.address_bytes) + data;
        };
        let checks = match self.check {
            _ if !frame.checked => 0,
            (_, 0) => 1,
            (_, every) => data.div_ceil(every.into()),
        };
        // On I2C each line that is there has an address byte. On SPI the two share their clocks.
        let other = |&[send, receive]: &[u16; 2]| match self.i2c {
            true => send + receive + u16::from(send > 0) + u16::from(receive > 0),
            false => send.max(receive),
        };
        let fixed = frame.head + frame.others.iter().map(other).sum::<u16>();
        chip + usize::from(fixed) + data + checks * usize::from(self.check.0)
    }

    /// Every byte of a register holds the register's index.
    fn data(&self, registers: impl Iterator<Item = usize>) -> Vec<u8> {
        let bytes = |index: usize| vec![index as u8; self.size(&[index])];
        registers.flat_map(bytes).collect()
    }

    /// What a plain chip is sent.
    fn messages(&self, plan: &Plan) -> Vec<Vec<u8>> {
        let frame = |burst: &Vec<usize>| {
            let address = self.registers[burst[0]].address.to_be_bytes();
            let head = &address[2 - usize::from(self.address_bytes)..];
            [head, &self.data(burst.iter().copied())].concat()
        };
        plan.iter().map(frame).collect()
    }

    /// The runtime's plan, and what it would send a plain chip.
    fn flush(&self) -> (Plan, Vec<Vec<u8>>) {
        let (mut writes, mut offset, mut pending) = (Vec::new(), 0, [0; 2]);
        for (index, r) in self.registers.iter().enumerate() {
            let flags = (u8::from(r.last) * flag::LAST) | (u8::from(r.volatile) * flag::NO_BRIDGE);
            writes.push(map::slot(r.address.into(), offset, r.size.into(), flags));
            offset += u16::from(r.size);
            pending[index / 8] |= u8::from(r.pending) << (index % 8);
        }
        let words = Vec::from_iter(self.frames.iter().map(|it| it.words(self.check.1)));
        let steps = Vec::from_iter(words.iter().map(|it| Vec::from_iter(it.iter().map(step))));
        let pairs = Vec::from_iter(self.frames.iter().zip(&steps).map(|(it, steps)| {
            let write = frame::Frame {
                steps,
                bursts: it.bursts,
                command: None,
            };
            [write, frame::Frame::EMPTY]
        }));
        let framing = Framing {
            frames: &pairs,
            crc: Crc {
                width: 8 * self.check.0,
                every: self.check.1,
                ..Crc::NONE
            },
            ..Framing::EMPTY
        };
        let route = |it: &Register| (it.address.into(), it.frame as u16);
        let routes = Vec::from_iter(self.registers.iter().map(route));
        let map = Map {
            i2c: framing,
            spi: framing,
            write_routes: if pairs.is_empty() { &[] } else { &routes },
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
        let image = self.data(0..self.registers.len());
        let (mut plan, mut messages) = (Vec::new(), Vec::new());
        // No more than generated code provides.
        let most = self.max_burst.map(usize::from);
        let most = most.or((!pairs.is_empty()).then_some(writes.len()));
        let mut costs = vec![0; most.map_or(0, |most| most + 1)];
        let (again, fillers) = (&mut [0xFF; 2], Some(&map::Variant::EMPTY));
        let mut queue = Queue::new(&mut pending, again, fillers, &mut costs);
        while let Some(run) = queue.next(&map, map.bus(&protocol), &image) {
            let (target, data) = (
                run.target(&map, map::Side::Write).unwrap(),
                &image[run.bytes(&writes)],
            );
            plan.push(run.indices().collect());
            messages.push(protocol.write(&map, target, data, &mut [0; 64]).to_vec());
            queue.confirm(run);
        }
        assert_eq!(pending, [0; 2]);
        (plan, messages)
    }

    /// The allowed plans that have the least cost.
    fn best(&self) -> Vec<Plan> {
        let order = self.order();
        let cuts = 0..1 << order.len().saturating_sub(1);
        let mut plans: Vec<_> = cuts.filter_map(|cuts| self.plan(&order, cuts)).collect();
        let least = plans.iter().map(|plan| self.cost(plan)).min();
        plans.retain(|plan| Some(self.cost(plan)) == least);
        plans
    }
}

fn step([send, receive]: &[Vec<Word>; 2]) -> frame::Step<'_> {
    frame::Step {
        send,
        receive,
        wait: 0,
    }
}

/// Plain cases with up to three frames, each of which serves some neighbours.
fn framed_cases() -> impl Strategy<Value = Case> {
    use proptest::{bool::weighted, collection::vec};

    let others = prop_oneof![Just(Vec::new()), vec([0..3u16, 0..3u16], 1..3)];
    let frame = (1..4u16, weighted(0.7), others, weighted(0.85));
    let frame = frame.prop_map(|(head, checked, others, bursts)| Frame {
        head,
        checked,
        others,
        bursts,
    });
    let (check, changes) = ((1..=4u8, 0..=4u16), vec(weighted(0.1), 12));
    (cases(), vec(frame, 1..=3), check, changes).prop_map(|(mut case, frames, check, changes)| {
        let mut frame = 0;
        for (register, changes) in case.registers.iter_mut().zip(changes) {
            frame = (frame + usize::from(changes)) % frames.len();
            register.frame = frame;
        }
        Case {
            frames,
            check,
            ..case
        }
    })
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
                frame: 0,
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
            frames: Vec::new(),
            check: (0, 0),
        }
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 6000, failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_plan_is_allowed_and_has_the_fewest_bytes(case in cases()) {
        let best: Vec<_> = case.best().iter().map(|plan| case.messages(plan)).collect();
        let (_, sent) = case.flush();
        prop_assert!(best.contains(&sent), "sent {sent:02x?}, not one of {best:02x?}");
    }

    #[test]
    fn so_it_is_with_frames(case in framed_cases()) {
        let (best, (plan, _)) = (case.best(), case.flush());
        prop_assert!(best.contains(&plan), "planned {plan:?}, not one of {best:?}");
    }
}
