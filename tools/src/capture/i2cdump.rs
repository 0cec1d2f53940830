//! The byte and word tables of `i2cdump`.

use super::{
    Cell, Claim, Dump, Format, Item, Items, Mode, arguments, c_number, digits, quote, runs_only,
};

/// The starts of the lines that `i2cdump` prints before a table.
const REMARKS: [&str; 5] = [
    "No size specified",
    "WARNING! This program can confuse",
    "PEC checking enabled",
    "Warning: Adapter does not seem to support PEC",
    "Probe range limited",
];

/// What the lines before a table say of it.
#[derive(Default)]
struct Heading {
    address: Option<u8>,
    mode: Mode,
    /// Whether there were any such lines.
    given: bool,
}

#[derive(Default)]
pub(super) struct I2cdump {
    heading: Heading,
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

/// The address, the mode and the bank in `[OPTIONS] BUS ADDRESS [MODE [BANK]]`.
fn operands<'a>(mut words: impl Iterator<Item = &'a str>) -> Option<(u8, &'a str, u16)> {
    let mut operands = Vec::new();
    while let Some(word) = words.next() {
        if word.starts_with(['#', '|', '>', '&', ';']) || word.starts_with("2>") {
            break;
        } else if !word.starts_with('-') {
            operands.push(word.trim_end_matches(';'));
        } else if word.ends_with('r') {
            words.next();
        }
    }
    let address = c_number(operands.get(1)?)?.try_into().ok()?;
    let bank = operands.get(3).and_then(|word| c_number(word));
    Some((address, operands.get(2).unwrap_or(&"b"), bank.unwrap_or(0)))
}

/// The address and the mode in `/dev/i2c-1, address 0x46, mode byte`.
fn probe(text: &str) -> Option<(u8, &'static str)> {
    let (address, mode) = text.split_once(", address ")?.1.split_once(", mode ")?;
    let mode = match mode {
        "smbus block" => "s",
        "i2c block" => "i",
        "byte consecutive read" => "c",
        _ => "b",
    };
    Some((c_number(address)?.try_into().ok()?, mode))
}

/// Whether a line is one address and one value, as in the `registers` file of Linux's regmap.
fn is_pair(label: &str, value: &str) -> bool {
    let is_digit = |byte: u8| byte.is_ascii_hexdigit() || byte == b'X';
    let is_number = |text: &str| (1..=16).contains(&text.len()) && text.bytes().all(is_digit);
    is_number(label) && value.strip_prefix(' ').is_some_and(is_number)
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
    /// Takes note of how the next table is read. `mode` is as on the command line.
    fn expect(&mut self, line: u64, address: u8, mode: &str, items: &mut Items) {
        self.finish(items);
        let run = match mode.as_bytes().first() {
            Some(b'W') => 2,
            Some(b'i') => 32,
            Some(b'c' | b's') => 256,
            _ => 1,
        };
        if mode.starts_with('s') {
            let doubt = "mode `s` shows one SMBus block, whose bytes are taken for the registers \
                from 0x00 on; mode `b` reads each register";
            items.push_back(Item::Doubt(line, doubt.into()));
        }
        self.heading = Heading {
            address: Some(address),
            mode: Mode { run, banked: false },
            given: true,
        };
    }

    /// Whether a row of one cell is i2cdump's. A word is the other way round in regmap's file.
    fn has_short_row(&self, start: u8, text: &str) -> bool {
        let follows = |last: &Cell| last.address.checked_add(1) == Some(start);
        let table = self.table.as_ref().filter(|table| table.words);
        match text.trim_start().len() {
            2 => start.is_multiple_of(16),
            4 => self.heading.given || table.and_then(|own| own.cells.last()).is_some_and(follows),
            _ => false,
        }
    }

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
        let Heading { address, mode, .. } = std::mem::take(&mut self.heading);
        let table = self.table.get_or_insert_with(|| Dump {
            address,
            mode,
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
        if let Some((label, rest)) = text.split_once(':') {
            let start = digits(label, 16).filter(|_| label.len() == 2);
            let start = start.map(|start| start as u8);
            if is_pair(label, rest) && !start.is_some_and(|start| self.has_short_row(start, rest)) {
                return Some(Err(format!(
                    "{} looks like a line of regmap's `registers` file, which is not read; if it \
                     is a row of i2cdump, keep the header above it",
                    quote(text)
                )));
            }
            if let Some(start) = start.filter(|_| rest.starts_with([' ', '\t'])) {
                return Some(self.row(line, start, rest, items));
            }
        }
        if let Some((address, mode, bank)) = arguments(text, "i2cdump").and_then(operands) {
            self.expect(line, address, mode, items);
            self.heading.mode.banked = bank != 0;
            let alone = runs_only("i2cdump", text);
            return Some(alone.inspect_err(|_| items.push_back(Item::Gap(None))));
        } else if let Some(rest) = text.strip_prefix("I will probe file") {
            // The command line, if it is there, has said the same.
            if let Some((address, mode)) = probe(rest)
                && self.heading.address != Some(address)
            {
                self.expect(line, address, mode, items);
            }
        } else if text.starts_with("Only probing even register") {
            self.heading.mode.run = 2;
        } else if text.starts_with("Probing bank") || text.starts_with("Using command 0x") {
            self.heading.mode.banked = true;
        } else if is_header(text) {
            self.finish(items);
            self.heading.given = true;
        } else if let Some(rest) = text.strip_prefix("Continue? [Y/n]") {
            // The header follows at once if the answer was not echoed.
            self.heading.given |= is_header(rest);
        } else if !REMARKS.iter().any(|remark| text.starts_with(remark)) {
            return None;
        }
        Some(Ok(()))
    }

    fn finish(&mut self, items: &mut Items) {
        items.extend(self.table.take().map(Item::Dump));
    }
}
