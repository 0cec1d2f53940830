//! The bit diagrams. All of a device's are in one SVG file with its timing diagrams. That shows the one
//! that the fragment of its URL names: a code host strips SVG that stands in the Markdown itself.

use serde::Serialize;

use super::outline::{Group, Outline, Strip};
use super::timing::Timing;
use super::views::{self, Layer};
use super::{frames, text};
use crate::model::{Access, Bits, Device, Side, Wide};

const BIT_WIDTH: usize = 100;
/// The room on the left, for "write", "read" and "reset".
const MARGIN: usize = 46;
pub(super) const WIDTH: usize = MARGIN + 8 * BIT_WIDTH + 1;
/// The height of the bit numbers, and that of the reset bits.
const STRIP: usize = 20;
/// The room under each byte.
const GAP: usize = 10;
const BOX_HEIGHT: usize = 44;
const LINE_HEIGHT: usize = 13;
const MOST_LINES: usize = 3;
/// The characters that fit across one bit.
const CHARACTERS: usize = 14;

#[derive(Serialize)]
pub(super) struct Sheet {
    width: usize,
    margin: usize,
    box_height: usize,
    /// The middle of each bit's column.
    columns: Vec<usize>,
    timings: Vec<Timing>,
    diagrams: Vec<Diagram>,
}

#[derive(Serialize)]
struct Diagram {
    anchor: String,
    height: usize,
    bytes: Vec<Byte>,
}

#[derive(Serialize)]
struct Byte {
    top: usize,
    /// Which byte of the register it is, from the least significant.
    index: u16,
    /// The middle and the text of each bit number, unless it is one of the first eight whole bytes.
    numbers: Vec<(usize, String)>,
    bands: Vec<Band>,
    /// The baseline of the reset bits, and those bits.
    reset: Option<(usize, String)>,
}

/// One side of a byte, in one view.
#[derive(Serialize)]
struct Band {
    top: usize,
    title: &'static str,
    /// The view's condition, which stands above it.
    caption: String,
    boxes: Vec<Shape>,
}

#[derive(Serialize)]
struct Shape {
    left: usize,
    middle: usize,
    width: usize,
    class: String,
    /// Each line's baseline and text.
    lines: Vec<(usize, String)>,
}

pub(super) fn sheet(outline: &Outline<'_>) -> Sheet {
    let diagram = |group: &Group<'_>| {
        let (mut bytes, mut top, reset) = (Vec::new(), 0, reset(outline, group));
        for strip in group.strips() {
            bytes.push(byte(outline, group, strip, top, reset));
            top += strip_height(outline.device, group, strip, reset);
        }
        Diagram {
            anchor: group.anchor.clone(),
            height: top,
            bytes,
        }
    };
    Sheet {
        width: WIDTH,
        margin: MARGIN,
        box_height: BOX_HEIGHT,
        columns: (0..8).rev().map(column).collect(),
        timings: frames::timings(outline),
        diagrams: outline.groups.iter().map(diagram).collect(),
    }
}

/// The middle of the column of a bit.
fn column(bit: u16) -> usize {
    MARGIN + BIT_WIDTH * usize::from(7 - bit % 8) + BIT_WIDTH / 2
}

pub(super) fn height(outline: &Outline<'_>, group: &Group<'_>) -> usize {
    let (strips, reset) = (group.strips().into_iter(), reset(outline, group));
    strips
        .map(|strip| strip_height(outline.device, group, strip, reset))
        .sum()
}

fn strip_height(device: &Device, group: &Group<'_>, strip: Strip, reset: Option<Wide>) -> usize {
    let strips = 1 + usize::from(reset.is_some() && strip.bits.count() <= 8);
    let bands = bands(device, group, strip).into_iter();
    strips * STRIP + bands.map(|(.., layer)| band_height(&layer)).sum::<usize>() + GAP
}

fn band_height(layer: &Layer) -> usize {
    BOX_HEIGHT + if layer.condition.is_empty() { 0 } else { STRIP }
}

/// Each view of each side of a strip, with that side's title.
fn bands(device: &Device, group: &Group<'_>, strip: Strip) -> Vec<(Side, &'static str, Layer)> {
    let of = |&(side, title)| {
        let layers = views::layers(device, group, side, strip).into_iter();
        layers.map(move |layer| (side, title, layer))
    };
    sides(group).iter().flat_map(of).collect()
}

fn sides(group: &Group<'_>) -> &'static [(Side, &'static str)] {
    match group.first.access {
        Access::ReadWrite if group.is_symmetric() => &[(Side::Write, "r/w")],
        Access::ReadWrite => &[(Side::Write, "write"), (Side::Read, "read")],
        Access::WriteOnly => &[(Side::Write, "write")],
        Access::ReadOnly => &[(Side::Read, "read")],
    }
}

/// The reset value, if all the group's registers have the same, and no field chooses it.
pub(super) fn reset(outline: &Outline<'_>, group: &Group<'_>) -> Option<Wide> {
    let mut resets = group.elements.iter().map(|id| outline.device[*id].reset);
    let first = group.first.reset;
    first.filter(|_| group.first.reset_by.is_none() && resets.all(|reset| reset == first))
}

fn byte(
    outline: &Outline<'_>,
    group: &Group<'_>,
    strip: Strip,
    top: usize,
    reset: Option<Wide>,
) -> Byte {
    let mut bottom = STRIP;
    let band = |(side, title, layer): (Side, &'static str, Layer)| {
        let (mut boxes, mut left) = (Vec::new(), MARGIN);
        for segment in outline.segments(group, side, strip, &layer.cells) {
            let bits = usize::from(segment.width);
            let lines = wrap(segment.label, &segment.part, bits * CHARACTERS);
            let first = (BOX_HEIGHT - lines.len() * LINE_HEIGHT) / 2 + LINE_HEIGHT - 3;
            let baselines = (first..).step_by(LINE_HEIGHT);
            let width = bits * BIT_WIDTH;
            boxes.push(Shape {
                left,
                middle: left + width / 2,
                width,
                class: segment.class,
                lines: baselines.zip(lines.iter().map(|l| text::html(l))).collect(),
            });
            left += width;
        }
        boxes.retain(|shape| shape.class != "absent");
        bottom += band_height(&layer);
        Band {
            top: bottom - BOX_HEIGHT,
            title,
            caption: text::html(&layer.condition),
            boxes,
        }
    };
    let (Bits { msb, lsb }, count) = (strip.bits, strip.bits.count());
    let bits = |value: Wide| {
        let digits = format!("{:01$b}", strip.bits.extract(value), count.into());
        (
            strip_height(outline.device, group, strip, reset) - GAP - 5,
            digits,
        )
    };
    let number = |bit: u16| (column(bit), bit.to_string());
    Byte {
        top,
        index: lsb / 8,
        numbers: match count {
            8 if lsb < 64 => Vec::new(),
            ..=8 => (lsb..=msb).rev().map(number).collect(),
            _ => {
                let bytes = (
                    MARGIN + 4 * BIT_WIDTH,
                    format!("{} bytes", count.div_ceil(8)),
                );
                vec![(column(7), msb.to_string()), bytes, number(lsb)]
            }
        },
        bands: bands(outline.device, group, strip)
            .into_iter()
            .map(band)
            .collect(),
        reset: reset.filter(|_| count <= 8).map(bits),
    }
}

/// A name and its bit numbers in lines of at most `room` characters, broken between words where that
/// is possible. Names are ASCII. The table under the diagram has in full what is cut short here.
fn wrap(name: &str, part: &str, room: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for mut word in name.split_inclusive(['_', ' ']).chain([part]) {
        while !word.is_empty() {
            // A line may be over by the separator at its end.
            let fits = word.trim_end_matches(['_', ' ']).len() <= room;
            let cut = if fits { room + 1 } else { room };
            let (head, rest) = word.split_at_checked(cut).unwrap_or((word, ""));
            match lines.last_mut() {
                Some(line) if line.len() + head.len() <= room => *line += head,
                _ => lines.push(head.to_owned()),
            }
            word = rest;
        }
    }
    if lines.len() > MOST_LINES {
        lines.truncate(MOST_LINES - 1);
        lines.push(format!("…{part}"));
    }
    lines
}
