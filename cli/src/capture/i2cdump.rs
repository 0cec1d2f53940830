//! The byte and word tables of `i2cdump`.

use super::{Cell, Claim, Dump, Format, Item, Items, arguments, c_number, digits, quote};

/// The starts of the lines that `i2cdump` prints before a table.
const REMARKS: [&str; 8] = [
    "No size specified",
    "WARNING! This program can confuse",
    "I will probe file",
    "PEC checking enabled",
    "Only probing even register",
    "Probing bank",
    "Probe range limited",
    "Continue? [Y/n]",
];

#[derive(Default)]
pub(super) struct I2cdump {
    /// The address on the latest command line, until its table starts.
    address: Option<u8>,
    table: Option<Dump>,
}

/// The cells of a row whose cells have `width` digits, each with its column.
///
/// `-r` leaves blanks for the cells outside its range, so their place counts. A whole row may be
/// spaced in any way.
fn cells(text: &str, width: usize) -> Option<Vec<(u8, Option<u16>)>> {
    let count = 32 / width;
    let cell = |(column, text): (u8, &str)| match text.len() == width {
        true if text.bytes().all(|byte| matches!(byte, b'X' | b'x')) => Some((column, None)),
        true => Some((column, Some(digits(text, 16)?))),
        false => None,
    };
    let placed = || {
        let pitch = width + 1;
        let slots = text.as_bytes().chunks(pitch).take(count);
        let mut found = Vec::new();
        for (column, slot) in (0..).zip(slots).filter(|(_, s)| !s.trim_ascii().is_empty()) {
            found.push(cell((
                column,
                str::from_utf8(slot.strip_prefix(b" ")?).ok()?,
            ))?);
        }
        let span = usize::from(found.last()?.0 - found.first()?.0) + 1;
        (span == found.len()).then_some(found)
    };
    placed().or_else(|| {
        let words = (0..).zip(text.split_whitespace().take(count));
        let found: Vec<_> = words.map(cell).collect::<Option<_>>()?;
        (found.len() == count).then_some(found)
    })
}

/// The chip's address in `[OPTIONS] BUS ADDRESS [MODE]`.
fn address_among<'a>(mut words: impl Iterator<Item = &'a str>) -> Option<u8> {
    let mut operands = Vec::new();
    while let Some(word) = words.next() {
        if !word.starts_with('-') {
            operands.push(word);
        } else if word.ends_with('r') {
            words.next();
        }
    }
    c_number(operands.get(1)?)?.try_into().ok()
}

fn is_header(text: &str) -> bool {
    let titled = |titles: &str| {
        let mut words = text.split_whitespace();
        let mut titles = titles.split(' ');
        titles.all(|title| words.next().is_some_and(|w| w.eq_ignore_ascii_case(title)))
    };
    titled("0 1 2 3 4 5 6 7 8 9 a b c d e f") || titled("0,8 1,9 2,a 3,b 4,c 5,d 6,e 7,f")
}

impl I2cdump {
    fn row(&mut self, line: u64, start: u8, text: &str, items: &mut Items) -> Result<(), String> {
        let words = text.split_whitespace().next().map(str::len) == Some(4);
        let (width, count) = if words { (4, 8) } else { (2, 16) };
        let found = cells(text, width).filter(|_| start.is_multiple_of(count));
        let found = found.ok_or_else(|| {
            let text = quote(text.trim_start());
            format!("{text} is not a row of i2cdump; keep the spaces as it printed them")
        })?;
        let goes_on = |table: &Dump| {
            table.words == words && table.cells.last().is_none_or(|last| last.address < start)
        };
        if !self.table.as_ref().is_some_and(goes_on) {
            self.finish(items);
        }
        let table = self.table.get_or_insert_with(|| Dump {
            address: self.address.take(),
            words,
            cells: Vec::new(),
        });
        table
            .cells
            .extend(found.into_iter().map(|(column, value)| Cell {
                line,
                address: start + column,
                value,
            }));
        Ok(())
    }
}

impl Format for I2cdump {
    fn line(&mut self, line: u64, text: &str, items: &mut Items) -> Claim {
        if let Some((label, rest)) = text.split_once(':')
            && label.len() == 2
            && rest.starts_with([' ', '\t'])
            && let Some(start) = digits(label, 16)
        {
            return Some(self.row(line, start as u8, rest, items));
        }
        if let Some(address) = arguments(text, "i2cdump").and_then(address_among) {
            self.finish(items);
            self.address = Some(address);
        } else if is_header(text) {
            self.finish(items);
        } else if !REMARKS.iter().any(|remark| text.starts_with(remark)) {
            return None;
        }
        Some(Ok(()))
    }

    fn finish(&mut self, items: &mut Items) {
        items.extend(self.table.take().map(Item::Dump));
    }
}
