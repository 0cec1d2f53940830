//! The write map and the read map: a row for each byte, and lines that join a field's pieces.

use std::collections::BTreeMap;

use serde::Serialize;

use super::outline::{Group, Outline};
use super::{text, views};
use crate::model::{Addressing, Bits, ByteOrder, FieldDeclId, Side};

/// How many joining lines run side by side. Beyond that, colour and bit numbers must do.
const LANES: usize = 10;

/// The rows that hold each split field. One that lies within a register also has that register's
/// place in its key, since each user of a shared layout has a field of its own.
type Pieces = BTreeMap<(FieldDeclId, Option<usize>), Vec<usize>>;

#[derive(Serialize)]
pub(super) struct Map {
    title: &'static str,
    /// The heading of the addresses.
    heading: &'static str,
    lanes: usize,
    rows: Vec<Row>,
}

#[derive(Serialize)]
struct Row {
    /// The page that starts here.
    page: Option<u8>,
    address: String,
    name: String,
    anchor: String,
    remark: String,
    /// What must hold for the row to exist.
    conditions: Vec<String>,
    cells: Vec<Cell>,
    /// The classes of the joining lines that touch or pass this row.
    lines: Vec<String>,
}

#[derive(Serialize)]
struct Cell {
    width: u8,
    class: String,
    label: String,
    anchor: String,
}

/// One map, if everything is read as it is written; otherwise one for each side that there is.
pub(super) fn maps(outline: &Outline<'_>) -> Vec<Map> {
    let sides: &[_] = match outline.groups.iter().all(Group::is_symmetric) {
        true => &[("Write and read map", Side::Write)],
        false => &[("Write map", Side::Write), ("Read map", Side::Read)],
    };
    let maps = sides.iter().map(|(title, side)| map(outline, title, *side));
    maps.filter(|map| !map.rows.is_empty()).collect()
}

fn map(outline: &Outline<'_>, title: &'static str, side: Side) -> Map {
    let mut groups: Vec<_> = outline.groups.iter().collect();
    groups.retain(|group| group.first.access.has(side));
    groups.sort_by_key(|group| (group.first.page, group.first.address));

    let (mut rows, mut page) = (Vec::new(), None);
    let mut pieces = Pieces::new();
    for (index, group) in groups.into_iter().enumerate() {
        let register = group.first;
        let mut strips = group.strips();
        if register.byte_order == ByteOrder::Little {
            strips.reverse();
        }
        let layers = |strip| {
            let layers = views::layers(outline.device, group, side, strip);
            layers.into_iter().map(move |layer| (strip, layer))
        };
        for (strip, layer) in strips.into_iter().flat_map(layers) {
            let mut row = row(outline, group, strip.bits, &layer.condition);
            row.page = register.page.filter(|_| register.page != page);
            page = register.page;
            for segment in outline.segments(group, side, strip, &layer.cells) {
                if let Some(id) = segment.field.filter(|_| !segment.part.is_empty()) {
                    let holder = outline.device[id].local.as_ref().map(|_| index);
                    pieces.entry((id, holder)).or_default().push(rows.len());
                }
                row.cells.push(Cell {
                    width: segment.width,
                    label: breakable(segment.label, &segment.part, segment.width),
                    class: segment.class,
                    anchor: segment.anchor.to_owned(),
                });
            }
            rows.push(row);
        }
    }
    let in_reply = side == Side::Read && outline.device.replies();
    Map {
        title,
        heading: if in_reply { "Byte" } else { "Address" },
        lanes: join(outline, pieces, &mut rows),
        rows,
    }
}

/// The row, without cells, for some bytes of a register. `condition` is that of the fields in it.
fn row(outline: &Outline<'_>, group: &Group<'_>, bits: Bits, condition: &str) -> Row {
    let place = match group.first.byte_order {
        ByteOrder::Big => group.first.size() - 1 - bits.msb / 8,
        ByteOrder::Little => bits.lsb / 8,
    };
    let step = match outline.device.addressing {
        Addressing::Bytes => u32::from(place),
        Addressing::Registers => 0,
    };
    let mut remarks = Vec::new();
    if group.elements.len() > 1 {
        remarks.push(format!("×{}", group.elements.len()));
    }
    if group.first.size() > 1 {
        remarks.push(bits.to_string());
    }
    remarks.extend(group.first.overlaps.then(|| "overlaps".to_owned()));
    let own = views::condition(outline.device, &group.first.when);
    let conditions = [&own, condition].into_iter().filter(|it| !it.is_empty());
    Row {
        conditions: conditions.map(text::html).collect(),
        page: None,
        address: outline.address(group.first.address + step),
        name: breakable(group.name, "", 2),
        anchor: group.anchor.clone(),
        remark: remarks.join(" "),
        cells: Vec::new(),
        lines: Vec::new(),
    }
}

/// A name and its bit numbers in HTML. If they may not fit `bits` columns, they break between words.
fn breakable(name: &str, part: &str, bits: u8) -> String {
    match name.len() + part.len() > usize::from(bits) * 9 {
        true if part.is_empty() => text::html(name).replace('_', "_<wbr>"),
        true => text::html(name).replace('_', "_<wbr>") + "<wbr>" + part,
        false => text::html(name) + part,
    }
}

/// Draws a line through the rows of each field's `pieces`, and gives the number of lanes used.
fn join(outline: &Outline<'_>, pieces: Pieces, rows: &mut [Row]) -> usize {
    let mut lines: Vec<_> = pieces
        .into_iter()
        .filter_map(|((id, _), stops)| {
            Some((*stops.first()?, *stops.last()?, outline.colour(id)?, stops))
        })
        .filter(|(first, last, ..)| first < last)
        .collect();
    lines.sort();
    // The last row that each lane is taken for.
    let mut lanes: Vec<usize> = Vec::new();
    for (first, last, colour, stops) in lines {
        let free = lanes.iter().position(|taken| *taken < first);
        let lane = free.unwrap_or(lanes.len());
        if lane == LANES {
            continue;
        }
        lanes.resize(lanes.len().max(lane + 1), 0);
        lanes[lane] = last;
        for (index, row) in (first..).zip(&mut rows[first..=last]) {
            let shape = match stops.contains(&index) {
                true if index == first => " stop first",
                true if index == last => " stop last",
                true => " stop",
                false => "",
            };
            row.lines.push(format!("l{lane} c{colour}{shape}"));
        }
    }
    lanes.len()
}
