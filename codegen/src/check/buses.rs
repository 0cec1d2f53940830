//! Every declared bus can reach every register.

use foldhash::{HashMap, HashMapExt, HashSet, HashSetExt};
use regsmith_core::map::{Protocol, Word};

use super::addresses::{Tenant, offset_bits, tenants};
use crate::diagnostic::{Code, Report};
use crate::model::{Addressing, Bus, ReadStyle, Side, Spi, Transfer};
use crate::read::Draft;
use crate::tables;

/// One direction of one bus.
struct Way<'a> {
    bus: Bus<'a>,
    side: Side,
    protocol: Protocol,
}

pub(super) fn reach_every_register(draft: &Draft, report: &mut Report) {
    let device = &draft.device;
    let mut ways = Vec::new();
    for bus in device.buses() {
        let (protocol, span) = (tables::protocol(device, bus), bus.span());
        if protocol.burst_flag & (protocol.read_flag | protocol.write_flag) != 0 {
            let message = "`burst_flag` shares a bit with the read or the write flag";
            report.add(Code::FlagClash, span, message);
        }
        // A reply has no sub-address and is always one transaction.
        let addressed = |side: &Side| *side == Side::Write || protocol.read != ReadStyle::Reply;
        ways.extend(Side::BOTH.into_iter().filter(addressed).map(|side| Way {
            bus,
            side,
            protocol,
        }));
    }

    let (all, mut reported) = (tenants(draft), HashSet::new());
    let flagged =
        (device.spi.as_ref()).filter(|spi| !spi.frames.are_stated() && !draft.frames_lost);
    if device.replies() && device.addressing == Addressing::Registers {
        reply_has_no_gap(&all, report);
    }
    if let Some(spi) = flagged {
        directions_differ(spi, &all, report);
    }
    for way in &ways {
        let mut on_wire = HashMap::new();
        for this in all.iter().filter(|tenant| tenant.access.has(way.side)) {
            if let Some(mend) = missing_burst(way, this).filter(|_| !draft.frames_lost)
                && reported.insert((this.span, way.bus.name(), mend.clone()))
            {
                let (name, count) = (this.name, this.addresses.end - this.addresses.start);
                let message = format!(
                    "`{name}` takes {count} addresses, but {} on {} does not allow that",
                    way.burst(),
                    way.bus.name()
                );
                report
                    .add(Code::NeedsBurst, this.span, message)
                    .also(way.bus.span(), "the bus is declared here")
                    .help(format!(
                        "{mend}; if it has one address, write `addressing: registers`"
                    ));
            }
            if !way.bus.frames().are_stated()
                && let Some(message) = destroyed_address(way, this, &all, &mut on_wire)
                && reported.insert((this.span, way.bus.name(), String::new()))
            {
                report
                    .add(Code::FlagClash, this.span, message)
                    .also(way.bus.span(), "the bus is declared here")
                    .help("give addresses without flags; on SPI, `address_mask` keeps the bits that are sent");
            }
        }
    }
    if let Some(spi) = flagged {
        mask_drops_only_flags(spi, &all, report);
    }
}

/// A mask is there to make room for the flags. Any other bit that it drops names another register.
fn mask_drops_only_flags(spi: &Spi, all: &[Tenant<'_>], report: &mut Report) {
    let kept = u64::from(spi.address_mask | spi.read_flag | spi.write_flag | spi.bursts.flag);
    let lost = |this: &Tenant<'_>| this.addresses.start & !kept;
    let mut maimed = all.iter().filter(|this| lost(this) != 0);
    let Some(first) = maimed.next().filter(|_| report.errors() == 0) else {
        return;
    };
    let (name, address) = (first.name, first.addresses.start);
    let (bit, mask) = (lost(first).ilog2(), u64::from(spi.address_mask));
    let message =
        format!("`address_mask` drops bit {bit} of the address of `{name}`, and no flag uses it");
    let wider = all.iter().fold(mask, |mask, this| mask | lost(this));
    let found = report.warn(Code::NarrowMask, spi.span, first.span, message);
    found
        .here(format!("{address:#04x} is sent as {:#04x}", address & mask))
        .also(spi.span, "the bus is declared here")
        .help(format!(
            "write `address_mask: {wider:#04x}`, or mend the address"
        ));
    match maimed.count() {
        0 => found,
        1 => found.note("one more address loses a bit"),
        more => found.note(format!("{more} more addresses lose a bit")),
    };
}

/// Where an address is a register of any width, nothing says how many bytes a gap has.
fn reply_has_no_gap(all: &[Tenant<'_>], report: &mut Report) {
    let mut reply: Vec<_> = all
        .iter()
        .filter(|this| this.access.has(Side::Read))
        .collect();
    // After an error, a gap may be a register that could not be placed.
    if report.errors() > 0 || reply.iter().all(|this| this.size == 1) {
        return;
    }
    reply.sort_by_key(|this| this.addresses.start);
    if let Some((this, gap)) = reply
        .iter()
        .zip(0..)
        .find(|(this, place)| this.addresses.start > *place)
    {
        let message = format!("the place of `{}` in the reply is not known", this.name);
        report
            .add(Code::Conflict, this.span, message)
            .here(format!("no readable register has the address {gap:#04x}"))
            .note("with `addressing: registers`, an address counts registers and not bytes")
            .help("number the reply's registers from 0, and declare the unused ones too");
    }
}

/// Without a flag, only the address can tell the chip whether to take data or to give it.
fn directions_differ(spi: &Spi, all: &[Tenant<'_>], report: &mut Report) {
    if spi.read_flag != spi.write_flag || report.errors() > 0 {
        return;
    }
    let sent = |this: &Tenant<'_>| this.addresses.start as u32 & spi.address_mask;
    let of = |side: Side| all.iter().filter(move |this| this.access.has(side));
    let written: HashSet<u32> = of(Side::Write).map(sent).collect();
    if let Some(this) = of(Side::Read).find(|this| written.contains(&sent(this))) {
        let message = format!("on SPI, a read of `{}` starts as a write does", this.name);
        report
            .warn(Code::NoDirectionFlag, spi.span, spi.span, message)
            .also(this.span, "this address is both read and written")
            .help("give the bus its `read_flag` or `write_flag`, such as `read_flag: 0x80`");
    }
}

impl Way<'_> {
    fn burst(&self) -> &'static str {
        match self.side {
            Side::Write => "`burst_write`",
            Side::Read => "`burst_read`",
        }
    }
}

/// The mend, if `this` needs a burst that `way` lacks.
fn missing_burst(way: &Way<'_>, this: &Tenant<'_>) -> Option<String> {
    let kind = Transfer::of(way.side);
    let single = way.bus.frames().get(this.frame, kind).is_some_and(|frame| {
        frame.is_sliced() || !frame.words().any(|word| matches!(word, Word::Address(..)))
    });
    let covered = way.protocol.bursts(way.side).is_some_and(|(first, last)| {
        this.addresses.start >= first.into() && this.addresses.end - 1 <= last.into()
    });
    if this.addresses.end - this.addresses.start == 1 || single {
        None
    } else if !covered {
        Some(format!(
            "if the chip steps through addresses, let {} cover it",
            way.burst()
        ))
    } else if way.protocol.burst_limit() < this.size.into() {
        Some(format!("raise `max_burst` to at least {}", this.size))
    } else if way.protocol.wraps_within(
        way.side,
        this.addresses.start as u32,
        (this.addresses.end - 1) as u32,
    ) {
        Some("declare a register for each side of the wrap".to_owned())
    } else {
        None
    }
}

/// The fault, if the address of `this` means something else once it is on the wire.
fn destroyed_address<'a>(
    way: &Way<'_>,
    this: &'a Tenant<'a>,
    all: &[Tenant<'_>],
    on_wire: &mut HashMap<(Option<u8>, u32), (&'a str, u64)>,
) -> Option<String> {
    let bus = way.protocol;
    let sent = this.addresses.start as u32 & bus.address_mask;
    let flag = bus.opposite_flag(way.side);
    let key = ["read_flag", "write_flag"][way.side as usize];
    let starts_a_write = |other: &Tenant<'_>| {
        other.access.has(Side::Write)
            && other.addresses.start as u32 & bus.address_mask | flag == sent
    };
    // Some radios give their FIFO an opcode, in which the write flag's bit means nothing.
    let is_opcode = this.is_buffer
        && way.side == Side::Read
        && sent & flag != 0
        && !all.iter().any(starts_a_write);
    let opposite = (key, if is_opcode { 0 } else { flag });
    let varying = offset_bits(this.addresses.start as u32, this.extent);
    if varying & !bus.address_mask != 0 {
        return Some(format!(
            "`address_mask` drops a bit of the offsets in `{}`",
            this.name
        ));
    }
    for (key, flag) in [opposite, ("burst_flag", bus.burst_flag)] {
        if (sent | varying) & flag != 0 {
            return Some(format!(
                "on {}, the address of `{}` has a bit of `{key}` set",
                way.bus.name(),
                this.name
            ));
        }
    }
    this.addresses.clone().find_map(|address| {
        let sent = address as u32 & bus.address_mask;
        let first = on_wire.get(&(None, sent)).copied();
        let (name, theirs) = first.unwrap_or_else(|| {
            *on_wire
                .entry((this.page.filter(|_| !bus.unpaged), sent))
                .or_insert((this.name, address))
        });
        (theirs != address).then(|| {
            format!(
                "`address_mask` gives `{name}` and `{}` the same address",
                this.name
            )
        })
    })
}
