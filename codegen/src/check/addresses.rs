//! In each direction and on each page, an address belongs to one register or buffer.

use std::iter::successors;
use std::ops::Range;

use foldhash::{HashMap, HashMapExt, HashSet, HashSetExt};

use crate::diagnostic::{Code, Report};
use crate::limits;
use crate::model::{Access, FrameName, RegisterId, Side, Test, exclude};
use crate::read::Draft;
use crate::source::Span;

/// A register or a buffer whose place is known.
pub(super) struct Tenant<'a> {
    pub name: &'a str,
    /// Of a memory, the first.
    pub addresses: Range<u64>,
    /// A memory's number of bytes.
    pub extent: Option<u32>,
    pub frame: Option<FrameName>,
    /// Its number of bytes; 1 for a buffer.
    pub size: u16,
    pub is_buffer: bool,
    pub page: Option<u8>,
    pub access: Access,
    /// What must hold for it to exist.
    pub when: &'a [Test],
    /// Whether it shares its addresses on purpose.
    pub overlaps: bool,
    /// Where its address was given.
    pub span: Span,
    /// Where its name was given.
    pub declared: Span,
}

impl Tenant<'_> {
    /// All its addresses.
    pub fn reach(&self) -> Range<u64> {
        let Range { start, end } = self.addresses;
        start..self.extent.map_or(end, |size| start + u64::from(size))
    }

    /// A buffer with frames of its own has addresses of its own.
    fn space(&self) -> Option<FrameName> {
        self.frame.filter(|_| self.is_buffer)
    }
}

/// The bits of an address that the offsets in a memory of `size` bytes may change; none in a FIFO.
pub(super) fn offset_bits(address: u32, size: Option<u32>) -> u32 {
    let differing = size.map_or(0, |size| address ^ address.saturating_add(size - 1));
    u32::MAX.unbounded_shr(differing.leading_zeros())
}

/// Everything that has an address; what shows on every page comes first.
pub(super) fn tenants(draft: &Draft) -> Vec<Tenant<'_>> {
    let device = &draft.device;
    let placed = (0..device.registers.len())
        .map(RegisterId)
        .filter(|id| !draft.unplaced.contains(id));
    let registers = placed.map(|id| &device[id]).map(|register| Tenant {
        name: &register.name,
        addresses: register.address.into()
            ..u64::from(register.address) + u64::from(device.span(register.width)),
        extent: None,
        frame: register.frame,
        size: register.size(),
        is_buffer: false,
        page: register.page,
        access: register.access,
        when: &register.when,
        overlaps: register.overlaps,
        span: device[register.decl].address_span,
        declared: device[register.decl].name.span,
    });
    let buffers = device.buffers.iter().map(|buffer| Tenant {
        name: &buffer.name.text,
        addresses: buffer.address.into()..u64::from(buffer.address) + 1,
        extent: buffer.size,
        frame: buffer.frame,
        size: 1,
        is_buffer: true,
        page: buffer.page,
        access: buffer.access,
        when: &[],
        overlaps: buffer.overlaps,
        span: buffer.address_span,
        declared: buffer.name.span,
    });
    let mut all: Vec<_> = registers.chain(buffers).collect();
    all.sort_by_key(|tenant| tenant.page.is_some());
    all
}

pub(super) fn are_disjoint(draft: &Draft, report: &mut Report) {
    let (all, mut reported) = (tenants(draft), HashSet::new());
    for side in Side::BOTH {
        // Where a bus has no pages, they cannot tell two registers apart.
        let paged = draft.device.unpaged_i2c.is_none();
        let present = || all.iter().filter(|it| it.access.has(side) && !it.overlaps);
        // For each address, its latest owner. Each owner has the one before it, which is another view.
        let (mut latest, mut owners) = (HashMap::new(), Vec::<(&Tenant<'_>, Option<usize>)>::new());
        let mut pairs = 0;
        for this in present() {
            let (space, page) = (this.space(), this.page.filter(|_| paged));
            for address in this.addresses.clone() {
                let chain = |page| {
                    successors(
                        latest.get(&(page, space, address)).copied(),
                        |at: &usize| owners[*at].1,
                    )
                };
                let on_page = page.into_iter().flat_map(|_| chain(page));
                let mut rivals = chain(None).chain(on_page).map(|at| owners[at].0);
                let rival = rivals.find(|other| {
                    let apart = exclude(other.when, this.when);
                    let first = address == other.addresses.start.max(this.addresses.start);
                    pairs += usize::from(apart && first);
                    !apart
                });
                if pairs > limits::TWINS {
                    let message = format!(
                        "with this, more than {} pairs of views share an address",
                        limits::TWINS
                    );
                    report.add(Code::Limit, this.span, message);
                    return;
                }
                match rival {
                    Some(first) if reported.insert((first.declared, this.declared)) => {
                        clash(first, this, address, report);
                    }
                    Some(_) => {}
                    None => {
                        owners.push((this, latest.insert((page, space, address), owners.len())))
                    }
                }
            }
        }
        for memory in present().filter(|it| it.extent.is_some()) {
            let later = memory.addresses.end..memory.reach().end;
            let inside = |other: &&Tenant<'_>| {
                let shows = memory
                    .page
                    .zip(other.page)
                    .is_none_or(|(one, other)| one == other || !paged);
                shows && other.space() == memory.space() && later.contains(&other.addresses.start)
            };
            if let Some(other) = present()
                .find(inside)
                .filter(|it| reported.insert((memory.declared, it.declared)))
            {
                clash(memory, other, other.addresses.start, report);
            }
        }
    }
}

fn clash(first: &Tenant<'_>, second: &Tenant<'_>, address: u64, report: &mut Report) {
    let extent = |tenant: &Tenant<'_>| {
        let Range { start, end } = tenant.reach();
        match end - start {
            1 => format!("`{}` is at {start:#04x}", tenant.name),
            _ => format!("`{}` takes {start:#04x}..{:#04x}", tenant.name, end - 1),
        }
    };
    let message = format!(
        "`{}` and `{}` both use the address {address:#04x}",
        first.name, second.name
    );
    if first.declared == second.declared && first.span == second.span {
        report
            .add(Code::AddressOverlap, second.span, message)
            .here(extent(second))
            .help("the elements overlap; give a larger `stride`");
        return;
    }
    // Through an alias or a merge key, both addresses stand in one place.
    let (one, other) = match first.span == second.span {
        true => (first.declared, second.declared),
        false => (first.span, second.span),
    };
    let found = report.add(Code::AddressOverlap, other, message);
    found.here(extent(second)).also(one, extent(first));
    if !first.when.is_empty() || !second.when.is_empty() {
        found.note(
            "views may share an address only if their `when` gives one field different values",
        );
    } else if first.is_buffer != second.is_buffer {
        found.note("if the chip really has both there, give the buffer `overlaps: true`");
    }
    if first.page.is_some() && first.page != second.page {
        found.note("one bus has no pages, and so cannot tell them apart");
    } else if first.page != second.page {
        found.note(format!(
            "`{}` has no `page`, so it shows on every page",
            first.name
        ));
    }
    found.help(match first.addresses.start == second.addresses.start {
        true => "move one of them; only a register with `access: ro` and one with `access: wo` may share an address",
        false => "move one of them; if a wide register takes one address, write `addressing: registers`",
    });
}
