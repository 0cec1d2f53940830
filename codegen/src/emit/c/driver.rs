//! What the driver's templates know of a chip.

use std::collections::BTreeSet;

use serde::Serialize;

use super::Header;
use super::expr::{Storage, hex};
use super::item::Body;
use crate::model::{
    Addressing, Bursts, Device, Effect, ReadStyle, RegisterId, Resets, Side, Spi, ones,
};
use crate::tables::{Extent, Flag, Move, Slot};

/// The fewest bytes to which a host may cap its transfers, as in the runtime.
const LEAST_CAP: usize = 32;

/// The most bytes of a FIFO for which room is set aside whether they come or not.
const MOST_FIFO_ROOM: u16 = 256;

/// A register's index among the slots of one image, if that holds it.
#[derive(Clone, Copy)]
pub(super) struct Index(pub Option<usize>);

impl Index {
    pub fn is(self, slots: &[Slot], flag: Flag) -> bool {
        self.0.is_some_and(|at| slots[at].flags.contains(&flag))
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
        let [writes, reads] = [&tables.writes, &tables.reads].map(|slots| {
            let mut indices = vec![Index(None); model.registers.len()];
            for (index, slot) in slots.iter().enumerate() {
                indices[slot.register.0] = Index(Some(index));
            }
            indices
        });
        let bytes = |(index, slot): (usize, &Slot)| {
            std::iter::repeat_n(index, model[slot.register].size().into())
        };
        let of_byte = tables.writes.iter().enumerate().flat_map(bytes).collect();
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

/// For each slot, the buses on which a burst runs from it into the next: a bit for each of
/// [`Device::buses`].
pub(super) fn flows(device: &Device, slots: &[Slot], side: Side) -> Vec<usize> {
    let flow = |index: usize| {
        let (this, next) = (&device[slots[index].register], slots.get(index + 1)?);
        let next = &device[next.register];
        let end = |address: u16, width| u32::from(address) + device.span(width);
        let covers = |bursts: &Bursts| {
            bursts.range(side).is_some_and(|range| {
                this.address >= range.first
                    && end(next.address, next.width) - 1 <= range.last.into()
            })
        };
        let buses = device.buses().enumerate();
        let buses = buses.map(|(bit, (_, bursts))| usize::from(covers(bursts)) << bit);
        (this.page == next.page && end(this.address, this.width) == u32::from(next.address))
            .then(|| buses.sum())
    };
    (0..slots.len()).map(|at| flow(at).unwrap_or(0)).collect()
}

/// Which parts of the driver a chip needs.
#[derive(Serialize)]
struct Needs {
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
    requests: bool,
    edges: bool,
    resetting: bool,
    reads_back: bool,
    refresh: bool,
    /// A load reads a clear-on-read register.
    loads_cleared: bool,
}

/// Expressions in `port`; `None` where no bus of the chip has the thing.
#[derive(Serialize)]
struct Protocol {
    address_mask: Option<String>,
    read_flag: Option<String>,
    write_flag: Option<String>,
    burst_flag: Option<String>,
    dummy_bytes: Option<String>,
    max_burst: Option<String>,
    /// The bytes that a transaction costs beyond its data.
    overhead: String,
    /// The bus's bit in what [`flows`] gives.
    bit: String,
}

/// The page register.
#[derive(Serialize)]
struct Pager {
    address: String,
    size: u8,
    burst: bool,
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
    /// The bytes of a sub-address.
    head: u8,
    most_dummy_bytes: u8,
    frame: usize,
    costs: usize,
    /// The most bytes that go to a FIFO at once, where the spec keeps that small.
    fifo_room: Option<u16>,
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
        let (model, tables) = (self.model, &self.tables);
        let moved = |&Move { from, to }: &Move| {
            let source = Storage::in_bytes([from], |at| format!("readings->bytes[{at}u]"));
            let target = Storage::in_bytes([to], |at| format!("chip->controls.bytes[{at}u]"));
            let mut body = Body::default();
            target.store(&mut body, &source.load(), "unsigned", true);
            (slots.of_byte[usize::from(to.offset)], body.into_text())
        };
        let addresses = model.i2c.iter().flat_map(|bus| &bus.addresses);
        Driver {
            has: self.needs(),
            protocol: self.protocol(),
            i2c_addresses: addresses.map(|at| hex((*at).into(), 8)).collect(),
            pager: self.pager(),
            head: model.address_bits / 8,
            most_dummy_bytes: model.spi.as_ref().map_or(0, |bus| bus.dummy_bytes),
            frame: tables.frame,
            costs: tables.costs,
            fifo_room: (model
                .buses()
                .map(|(_, bursts)| bursts.max.unwrap_or(u16::MAX)))
            .max()
            .filter(|most| *most <= MOST_FIFO_ROOM),
            late: self.late(slots),
            write_slots: tables.writes.len(),
            read_slots: tables.reads.len(),
            orderings: tables.order.len(),
            variants: tables.variants.len(),
            moves: tables.moves.iter().map(moved).collect(),
        }
    }

    fn late(&self, slots: &Slots) -> Vec<(usize, BTreeSet<usize>)> {
        let tables = &self.tables;
        let sources = |(index, slot): (usize, &Slot)| {
            let moves = tables.moves.iter();
            let moves = moves.filter(|it| slots.of_byte[usize::from(it.to.offset)] == index);
            let moved =
                moves.map(|it| tables.reads.partition_point(|s| s.offset <= it.from.offset) - 1);
            let own = slots.read(slot.register).0;
            let own = own.filter(|_| slot.flags.contains(&Flag::ReadsBack));
            (index, moved.chain(own).collect())
        };
        let slots = tables.writes.iter().enumerate();
        let late = slots.filter(|(_, slot)| slot.flags.contains(&Flag::Late));
        late.map(sources).collect()
    }

    /// Whether some bus reads several registers in one addressed transaction.
    pub(super) fn has_read_bursts(&self) -> bool {
        let addressed = !self.model.replies() || self.model.spi.is_some();
        addressed
            && flows(self.model, &self.tables.reads, Side::Read)
                .iter()
                .any(|buses| *buses != 0)
    }

    fn needs(&self) -> Needs {
        let (model, tables) = (self.model, &self.tables);
        let flagged = |slots: &[Slot], flag| slots.iter().any(|slot| slot.flags.contains(&flag));
        let buffers = |side| model.buffers.iter().any(|buffer| buffer.access.has(side));
        let (requests, style) = (&tables.requests, model.i2c.as_ref().map(|bus| bus.read));
        let dummy_bytes = model.spi.as_ref().map_or(0, |bus| bus.dummy_bytes);
        let longest_read =
            model.read_image.size + usize::from(model.address_bits / 8 + dummy_bytes);
        Needs {
            spi: model.spi.is_some(),
            both_buses: model.buses().count() == 2,
            stop_first: style.is_some_and(|style| style != ReadStyle::Addressed),
            reply: model.replies(),
            byte_addressed: model.addressing == Addressing::Bytes,
            max_burst: model.buses().any(|(_, bursts)| bursts.max.is_some())
                || !model.buffers.is_empty()
                || tables.frame > LEAST_CAP
                || (self.has_read_bursts() && longest_read > LEAST_CAP),
            write_bursts: flows(model, &tables.writes, Side::Write)
                .iter()
                .any(|buses| *buses != 0),
            read_bursts: self.has_read_bursts(),
            write_buffers: buffers(Side::Write),
            read_buffers: buffers(Side::Read),
            resets_known: model.resets_known(),
            write_last: flagged(&tables.writes, Flag::Last),
            fixed: !tables.fixed.is_empty(),
            unread: !tables.unread.is_empty(),
            requests: !requests.is_empty(),
            edges: requests
                .iter()
                .any(|request| request.effect == Effect::RisingEdge),
            resetting: requests
                .iter()
                .any(|request| request.resets != Resets::Nothing),
            reads_back: flagged(&tables.writes, Flag::ReadsBack),
            refresh: flagged(&tables.reads, Flag::Refresh),
            loads_cleared: flagged(&tables.reads, Flag::Loads),
        }
    }

    /// The operand that gives `i2c` or `spi`, whichever bus `port` is on.
    pub(super) fn by_bus(&self, i2c: String, spi: String) -> String {
        match (&self.model.i2c, &self.model.spi) {
            (Some(_), Some(_)) if i2c != spi => format!("(port->on_spi ? {spi} : {i2c})"),
            (Some(_), _) => i2c,
            (None, _) => spi,
        }
    }

    fn protocol(&self) -> Protocol {
        let model = self.model;
        let choice = |i2c: Option<String>, spi: Option<String>, absent: &str| {
            let or_absent = |operand: Option<String>| operand.unwrap_or_else(|| absent.to_owned());
            Some(self.by_bus(or_absent(i2c), or_absent(spi))).filter(|operand| operand != absent)
        };
        let flag = |bits: u16| (bits != 0).then(|| hex(bits.into(), model.address_bits));
        let on_spi = |value: &dyn Fn(&Spi) -> Option<String>, absent| {
            choice(None, model.spi.as_ref().and_then(value), absent)
        };
        let on_both = |value: &dyn Fn(&Bursts) -> Option<String>, absent| {
            let i2c = model.i2c.as_ref().and_then(|bus| value(&bus.bursts));
            choice(
                i2c,
                model.spi.as_ref().and_then(|bus| value(&bus.bursts)),
                absent,
            )
        };
        let (head, all) = (model.address_bits / 8, ones(model.address_bits));
        let mask = |bus: &Spi| Some(hex(u64::from(bus.address_mask) & all, model.address_bits));
        let spi_bit = if model.i2c.is_some() { "2u" } else { "1u" };
        Protocol {
            address_mask: on_spi(&mask, &hex(all, model.address_bits)),
            read_flag: on_spi(&|bus| flag(bus.read_flag), "0u"),
            write_flag: on_spi(&|bus| flag(bus.write_flag), "0u"),
            burst_flag: on_both(&|bursts| flag(bursts.flag), "0u"),
            dummy_bytes: on_spi(&|bus| Some(format!("{}u", bus.dummy_bytes)), "0u"),
            max_burst: on_both(
                &|bursts| bursts.max.map(|max| format!("{max}u")),
                "(size_t)-1",
            ),
            overhead: self.by_bus(format!("{}u", head + 1), format!("{head}u")),
            bit: self.by_bus("1u".to_owned(), spi_bit.to_owned()),
        }
    }

    fn pager(&self) -> Option<Pager> {
        let (model, pager) = (self.model, self.tables.pager?);
        let (register, field) = (&model[pager.register], &model[model.page_select?]);
        let extent = Extent {
            offset: (model.address_bits / 8).into(),
            size: register.size(),
            order: register.byte_order,
        };
        let (byte, mut statements) = (|at| format!("frame[{at}u]"), Body::default());
        for patch in extent.patches(u64::MAX, pager.base) {
            statements.line(format!(
                "{} = {};",
                byte(patch.offset),
                hex(patch.value.into(), 8)
            ));
        }
        let pieces = extent.pieces(field.write.first()?.bits.msb, pager.lsb);
        Storage::in_bytes(pieces, byte).store(&mut statements, "(page - 1u)", "unsigned", true);
        Some(Pager {
            address: hex(register.address.into(), model.address_bits),
            size: register.size(),
            burst: model.span(register.width) > 1,
            statements,
        })
    }
}
