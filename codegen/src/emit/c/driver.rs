//! What the driver's templates know of a chip.

use std::collections::BTreeSet;

use regsmith_core::image::any_has;
use regsmith_core::map::{self, Effect, Move, ReadStyle, Resets, Side, Slot, flag};
use regsmith_core::plan::flows_on;
use serde::Serialize;

use super::Header;
use super::expr::{Storage, hex};
use super::frames::Frames;
use super::item::Body;
use crate::model::{RegisterId, ones};
use crate::tables::{Act, Extent};

/// The fewest bytes to which a host may cap its transfers, as in the runtime.
const LEAST_CAP: usize = 32;

/// The most bytes of a FIFO for which room is set aside whether they come or not.
const MOST_FIFO_ROOM: usize = 256;

/// A register's index among the slots of one image, if that holds it.
#[derive(Clone, Copy)]
pub(super) struct Index(pub Option<usize>);

impl Index {
    pub fn is(self, slots: &[Slot], flag: u8) -> bool {
        self.0.is_some_and(|at| slots[at].is(flag))
    }
}

/// The slots, by register and by byte.
pub(super) struct Slots {
    writes: Vec<Index>,
    reads: Vec<Index>,
    /// The slot of each byte of the write image.
    pub of_byte: Vec<usize>,
}

impl Slots {
    pub fn new(header: &Header<'_>) -> Self {
        let (model, tables) = (header.model, &header.tables);
        let [writes, reads] = Side::BOTH.map(|side| {
            let mut indices = vec![Index(None); model.registers.len()];
            for (index, id) in model.image(side).registers.iter().enumerate() {
                indices[id.0] = Index(Some(index));
            }
            indices
        });
        let bytes = |(index, slot): (usize, &Slot)| std::iter::repeat_n(index, slot.size().into());
        let of_byte = tables
            .map
            .writes
            .iter()
            .enumerate()
            .flat_map(bytes)
            .collect();
        Self {
            writes,
            reads,
            of_byte,
        }
    }

    pub fn write(&self, id: RegisterId) -> Index {
        self.writes[id.0]
    }

    pub fn read(&self, id: RegisterId) -> Index {
        self.reads[id.0]
    }
}

/// Which parts of the driver a chip needs.
#[derive(Serialize)]
struct Needs {
    bus: bool,
    commands: bool,
    memories: bool,
    status: bool,
    spi: bool,
    both_buses: bool,
    /// On I2C, a stop comes between a request and its answer.
    stop_first: bool,
    reply: bool,
    byte_addressed: bool,
    /// The spec or the host may cut a transfer.
    max_burst: bool,
    write_bursts: bool,
    read_bursts: bool,
    write_buffers: bool,
    read_buffers: bool,
    resets_known: bool,
    write_last: bool,
    fixed: bool,
    unread: bool,
    spent: bool,
    requests: bool,
    edges: bool,
    resetting: bool,
    reads_back: bool,
    refresh: bool,
    /// A load reads a clear-on-read register.
    loads_cleared: bool,
    procedures: bool,
    /// A procedure reads.
    expectations: bool,
    /// A procedure sends registers that need not have changed.
    sends: bool,
    /// A procedure leaves registers pending after a reset.
    holds: bool,
}

/// Expressions in `port`; `None` where no bus of the chip has the thing.
#[derive(Serialize)]
struct Protocol {
    address_mask: Option<String>,
    read_flag: Option<String>,
    write_flag: Option<String>,
    burst_flag: Option<String>,
    dummy_bytes: Option<String>,
    max_burst: String,
    /// Where a memory's writes and its reads are cut.
    wraps: [Option<String>; 2],
    /// The bytes that a transaction costs beyond its data.
    overhead: String,
    /// The bus's bit in what [`Header::flows`] gives.
    bit: String,
}

/// The page register.
#[derive(Serialize)]
struct Pager {
    address: String,
    size: u16,
    burst: bool,
    /// The number of its write frame.
    frame: usize,
    /// The condition that the port is on a bus without pages.
    unpaged: Option<String>,
    /// Whether it is read into `frame` first.
    keeps: bool,
    /// The statements that put the value for the page `number` into `frame`.
    statements: Body,
}

/// The facts about a chip that the driver's templates use.
#[derive(Serialize)]
pub(super) struct Driver {
    has: Needs,
    protocol: Protocol,
    i2c_addresses: Vec<String>,
    pager: Option<Pager>,
    frames: Option<Frames>,
    /// The ways to open the chip that take a delay.
    timed: Vec<&'static str>,
    /// The type of an address.
    address: &'static str,
    /// The bytes of the longest transaction that cannot be cut, or 0 if any host takes it.
    longest: u16,
    /// The bytes of the longest `volatile` register that is written.
    volatile_size: u16,
    /// The bytes of a sub-address that go before the data in one buffer.
    head: u8,
    most_dummy_bytes: u8,
    frame: usize,
    costs: usize,
    /// The most bytes that go to a FIFO at once, where the spec keeps that small.
    fifo_room: Option<usize>,
    write_slots: usize,
    read_slots: usize,
    orderings: usize,
    variants: usize,
    /// The write slot that each move fills, and its statement.
    moves: Vec<(usize, String)>,
    /// Each write slot that is read just before it is sent, with the read slots that this takes.
    late: Vec<(usize, BTreeSet<usize>)>,
}

impl Header<'_> {
    pub(super) fn driver(&self, slots: &Slots) -> Driver {
        let (model, tables, map) = (self.model, &self.tables, &self.tables.map);
        let moved = |&Move { from, to }: &Move| {
            let source = Storage::in_bytes([from], |at| format!("readings->bytes[{at}u]"));
            let target = Storage::in_bytes([to], |at| format!("chip->controls.bytes[{at}u]"));
            let mut body = Body::default();
            target.store(&mut body, &source.load(), "unsigned", true);
            (slots.of_byte[usize::from(to.offset)], body.into_text())
        };
        let sources = |(index, _): (usize, &Slot)| (index, self.sources(slots, index));
        let late = map.writes.iter().enumerate();
        let addresses = model.i2c.iter().flat_map(|bus| &bus.addresses);
        let timed = tables.buses.iter().filter(|bus| bus.waits);
        let timed = timed.map(|bus| if bus.is_i2c() { "i2c" } else { "spi" });
        Driver {
            has: self.needs(),
            protocol: self.protocol(),
            i2c_addresses: addresses.map(|at| hex((*at).into(), 8)).collect(),
            pager: self.pager(),
            frames: self.frames(),
            timed: timed
                .chain(model.has_own_waits().then_some("interface"))
                .collect(),
            address: self.address_type(),
            longest: map.longest,
            volatile_size: (map.writes.iter())
                .filter(|slot| slot.is(flag::VOLATILE))
                .map(Slot::size)
                .fold(1, u16::max),
            head: self.head(),
            most_dummy_bytes: self.most_dummy_bytes(),
            frame: if self.is_plain() {
                tables.room.burst
            } else {
                self.longest_burst(Side::Write)
            },
            costs: tables.room.costs,
            fifo_room: self.fifo_room(),
            write_slots: map.writes.len(),
            read_slots: map.reads.len(),
            orderings: map.order.len(),
            variants: tables.variants.len(),
            moves: map.moves.iter().map(moved).collect(),
            late: late
                .filter(|(_, slot)| slot.is(flag::LATE))
                .map(sources)
                .collect(),
        }
    }

    /// The read slot that holds the byte at `offset`.
    pub(super) fn read_slot_at(&self, offset: u16) -> usize {
        let reads = self.tables.map.reads;
        reads.partition_point(|slot| slot.bytes().end <= offset.into())
    }

    /// The read slots that give settings to the slot `write`.
    pub(super) fn sources(&self, slots: &Slots, write: usize) -> BTreeSet<usize> {
        let (map, id) = (&self.tables.map, self.model.write_image.registers[write]);
        let own = (slots.read(id).0).filter(|_| map.writes[write].is(flag::READS_BACK));
        let moves = map.moves.iter();
        let moves = moves.filter(|it| slots.of_byte[usize::from(it.to.offset)] == write);
        let others = moves.map(|it| self.read_slot_at(it.from.offset));
        others.chain(own).collect()
    }

    /// Whether the chip has a bus on which a transfer is a sub-address and then bytes.
    pub(super) fn is_plain(&self) -> bool {
        !self.tables.buses.is_empty() && !self.model.is_framed()
    }

    pub(super) fn head(&self) -> u8 {
        self.tables.map.address_bytes * u8::from(self.is_plain())
    }

    pub(super) fn address_type(&self) -> &'static str {
        let model = self.model;
        let ends = model.buffers.iter().map(|it| {
            it.address
                .saturating_add(it.size.map_or(0, |size| size.saturating_sub(1)))
        });
        let mut addresses = model.registers.iter().map(|it| it.address).chain(ends);
        match addresses.any(|it| it > 0xFFFF) && !self.is_plain() {
            true => "uint32_t",
            false => "unsigned",
        }
    }

    fn burst_limit(&self) -> Option<usize> {
        self.tables
            .buses
            .iter()
            .map(map::Protocol::burst_limit)
            .max()
    }

    pub(super) fn fifo_room(&self) -> Option<usize> {
        self.burst_limit().filter(|most| *most <= MOST_FIFO_ROOM)
    }

    /// The most bytes of registers in one transfer.
    pub(super) fn longest_burst(&self, side: Side) -> usize {
        let (limit, mut run, mut longest) = (self.burst_limit().unwrap_or(0), 0, 0);
        for (slot, flows) in self.tables.map.slots(side).iter().zip(self.flows(side)) {
            run += slot.bytes().len();
            longest = longest.max(run.min(limit)).max(slot.bytes().len());
            run *= usize::from(flows != 0);
        }
        longest
    }

    fn most_dummy_bytes(&self) -> u8 {
        self.tables.bus(false).map_or(0, |spi| spi.dummy_bytes)
    }

    /// For each slot, the buses on which a burst runs from it into the next: a bit for each.
    pub(super) fn flows(&self, side: Side) -> Vec<usize> {
        let (map, buses) = (&self.tables.map, self.tables.buses.iter().enumerate());
        let bit = |at, (bit, bus)| usize::from(flows_on(map, map.bus(bus), side, at)) << bit;
        let slots = 0..map.slots(side).len();
        slots
            .map(|at| buses.clone().map(|bus| bit(at, bus)).sum())
            .collect()
    }

    /// Whether some bus reads several registers in one addressed transaction.
    pub(super) fn has_read_bursts(&self) -> bool {
        let mut buses = self.tables.buses.iter();
        buses.any(|bus| bus.read != ReadStyle::Reply)
            && self.flows(Side::Read).iter().any(|it| *it != 0)
    }

    fn needs(&self) -> Needs {
        let (model, tables, map) = (self.model, &self.tables, &self.tables.map);
        let buffers = |side| model.buffers.iter().any(|buffer| buffer.access.has(side));
        let longest_read =
            model.read_image.size + usize::from(map.address_bytes + self.most_dummy_bytes());
        Needs {
            bus: !tables.buses.is_empty(),
            commands: !model.commands.is_empty(),
            memories: model.buffers.iter().any(|it| it.size.is_some()),
            status: model.status().is_some(),
            spi: tables.bus(false).is_some(),
            both_buses: tables.buses.len() == 2,
            stop_first: self.is_plain()
                && tables
                    .buses
                    .iter()
                    .any(|bus| bus.read != ReadStyle::Addressed),
            reply: model.replies(),
            byte_addressed: map.byte_addressed,
            max_burst: tables.buses.iter().any(|bus| bus.max_burst.is_some())
                || !model.buffers.is_empty()
                || model.is_framed()
                || tables.room.burst > LEAST_CAP
                || (self.has_read_bursts() && longest_read > LEAST_CAP),
            write_bursts: self.flows(Side::Write).iter().any(|buses| *buses != 0),
            read_bursts: self.has_read_bursts(),
            write_buffers: buffers(Side::Write),
            read_buffers: buffers(Side::Read),
            resets_known: model.resets_known(),
            write_last: any_has(map.writes, flag::LAST),
            fixed: !map.fixed.is_empty(),
            unread: !map.unread.is_empty(),
            spent: !map.spent.is_empty(),
            requests: !map.requests.is_empty(),
            edges: map
                .requests
                .iter()
                .any(|it| it.effect == Effect::RisingEdge),
            resetting: map.requests.iter().any(|it| it.resets != Resets::Nothing),
            reads_back: any_has(map.writes, flag::READS_BACK),
            refresh: any_has(map.writes, flag::REFRESH | flag::LATE),
            loads_cleared: any_has(map.reads, flag::LOADS),
            procedures: !model.procedures.is_empty(),
            expectations: self.has_act(|it| matches!(it, Act::Expect(_) | Act::Until(_))),
            sends: self.has_act(|it| matches!(it, Act::Send(_))),
            holds: self.has_act(|it| matches!(it, Act::Set { holds: true, .. })),
        }
    }

    /// The operand that gives the `value` of whichever bus `port` is on.
    pub(super) fn by_bus(&self, value: impl Fn(&map::Protocol) -> String) -> String {
        match &self.tables.buses.iter().map(value).collect::<Vec<_>>()[..] {
            [i2c, spi] if i2c != spi => format!("(port->on_spi ? {spi} : {i2c})"),
            values => values.first().cloned().unwrap_or_default(),
        }
    }

    /// The operand that is `own` where `port` is on a user's interface, and else `bus`.
    pub(super) fn either(&self, own: &str, bus: &str) -> String {
        match self.tables.buses.is_empty() {
            true => own.to_owned(),
            false => format!("{}({own}, {bus})", self.private("EITHER")),
        }
    }

    fn protocol(&self) -> Protocol {
        let (bits, buses) = (self.model.address_bits, &self.tables.buses);
        let unless = |absent: u32, value: fn(&map::Protocol) -> u32| {
            let present = buses.iter().any(|bus| value(bus) != absent);
            present.then(|| self.by_bus(|bus| hex(value(bus).into(), bits)))
        };
        let most = |bus: &map::Protocol| {
            bus.max_burst
                .map_or("(size_t)-1".into(), |it| format!("{it}u"))
        };
        let has_memories = self.model.buffers.iter().any(|it| it.size.is_some());
        let wrap = |side: usize| {
            let wraps = has_memories && buses.iter().any(|bus| bus.wraps[side] != 0);
            wraps.then(|| self.either("0u", &self.by_bus(|bus| format!("{}u", bus.wraps[side]))))
        };
        Protocol {
            wraps: [0, 1].map(wrap),
            address_mask: unless(ones(bits) as u32, |bus| bus.address_mask),
            read_flag: unless(0, |bus| bus.read_flag),
            write_flag: unless(0, |bus| bus.write_flag),
            burst_flag: unless(0, |bus| bus.burst_flag),
            dummy_bytes: (self.most_dummy_bytes() > 0)
                .then(|| self.by_bus(|bus| format!("{}u", bus.dummy_bytes))),
            max_burst: if buses.is_empty() {
                "0u".into()
            } else {
                self.by_bus(most)
            },
            overhead: self.by_bus(|bus| format!("{}u", bus.overhead(&self.tables.map))),
            bit: self.either(
                "0u",
                &self.by_bus(|bus| if bus == &buses[0] { "1u" } else { "2u" }.into()),
            ),
        }
    }

    fn pager(&self) -> Option<Pager> {
        let (model, map) = (self.model, &self.tables.map);
        let (pager, field) = (map.pager?, &model[model.page_select?]);
        let (offset, shape) = (self.head().into(), pager.shape);
        let extent = Extent { offset, shape };
        let (byte, mut statements) = (|at| format!("frame[{at}u]"), Body::default());
        let quirks = map.quirks();
        for patch in extent.patches((!quirks.page_kept).into(), pager.base.into()) {
            let (byte, value) = (byte(patch.offset), hex(patch.value.into(), 8));
            statements.line(match !patch.mask {
                0 => format!("{byte} = {value};"),
                kept => format!(
                    "{byte} = (uint8_t)(({byte} & {}) | {value});",
                    hex(kept.into(), 8)
                ),
            });
        }
        let pieces = extent.pieces(field.write.first()?.bits.msb, pager.lsb.into());
        Storage::in_bytes(pieces, byte).store(&mut statements, "(page - 1u)", "unsigned", true);
        Some(Pager {
            address: hex(pager.address.into(), model.address_bits),
            size: shape.size,
            burst: map.span(shape.size) > 1,
            frame: 2 * usize::from(map.pager_frame),
            unpaged: (quirks.unpaged)
                .then(|| self.either("true", &self.by_bus(|bus| bus.unpaged.to_string()))),
            keeps: quirks.page_kept != 0,
            statements,
        })
    }
}
