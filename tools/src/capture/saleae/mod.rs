//! The two CSV exports of Saleae Logic: the data table, and the I2C analyzer's own.

mod packets;

use super::framer::Buses;
use super::width::Followed;
use super::{Claim, Format, Items, Origin, digits, quote};
use packets::Packets;

/// What a column holds. The data table orders its columns by the frames that come first.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Column {
    Name,
    Type,
    Time,
    Packet,
    Address,
    Data,
    Read,
    Ack,
    Error,
}

impl Column {
    const COUNT: usize = Self::Error as usize + 1;

    fn titled(title: &str) -> Option<Self> {
        Some(match title.to_ascii_lowercase().as_str() {
            "name" => Self::Name,
            "type" => Self::Type,
            "start_time" | "start time" | "time [s]" => Self::Time,
            "packet id" => Self::Packet,
            "address" => Self::Address,
            "data" => Self::Data,
            "read" | "read/write" => Self::Read,
            "ack" | "ack/nak" => Self::Ack,
            "error" => Self::Error,
            _ => return None,
        })
    }
}

struct Header {
    separator: char,
    columns: Vec<Option<Column>>,
}

impl Header {
    fn parse(text: &str) -> Option<Self> {
        [',', ';', '\t'].into_iter().find_map(|separator| {
            let columns = cells(text, separator).map(Column::titled).collect();
            let header = Self { separator, columns };
            // The data table has a column only for what some frame holds.
            let packets = header.has(Column::Packet) && header.has(Column::Data);
            let kind = header.has(Column::Type) || packets;
            (kind && header.has(Column::Address) && header.has(Column::Read)).then_some(header)
        })
    }

    fn has(&self, column: Column) -> bool {
        self.columns.contains(&Some(column))
    }

    fn row<'a>(&self, text: &'a str) -> Row<'a> {
        let mut row = Row([""; Column::COUNT]);
        for (column, cell) in self.columns.iter().zip(cells(text, self.separator)) {
            if let Some(column) = column {
                row.0[*column as usize] = cell;
            }
        }
        row
    }
}

/// The cells of a line, without their quotes.
fn cells(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut quoted = false;
    let ends_cell = move |c: char| {
        quoted ^= c == '"';
        c == separator && !quoted
    };
    text.split(ends_cell)
        .map(|cell| cell.trim_ascii().trim_matches('"').trim_ascii())
}

struct Row<'a>([&'a str; Column::COUNT]);

impl Row<'_> {
    fn cell(&self, column: Column) -> &str {
        self.0[column as usize]
    }

    fn is(&self, column: Column, word: &str) -> bool {
        self.cell(column).eq_ignore_ascii_case(word)
    }

    fn origin(&self, line: u64) -> Origin {
        let text = self.cell(Column::Time);
        let time = text.parse().or_else(|_| text.replace(',', ".").parse());
        let time = time.ok().filter(|time: &f64| time.is_finite());
        Origin { line, time }
    }

    /// A byte in any of Logic's radixes but plain ASCII, where `4` may mean 0x34.
    fn byte(&self, column: Column) -> Result<u8, String> {
        let cell = self.cell(column);
        let both = cell
            .strip_suffix(')')
            .and_then(|rest| rest.rsplit_once('('));
        let text = both.map_or(cell, |(_, hex)| hex);
        let number = match text.as_bytes() {
            // One digit is a line that was cut short.
            [b'0', b'x' | b'X', _, _, ..] => digits(&text[2..], 16),
            [b'0', b'b' | b'B', ..] => digits(&text[2..].replace(' ', ""), 2),
            _ => digits(text, 10),
        };
        number.and_then(|n| n.try_into().ok()).ok_or_else(|| {
            let cell = quote(cell);
            format!("{cell} is not a byte; export with the radix set to hexadecimal")
        })
    }

    /// Which of two sets of words a cell has.
    fn either(&self, column: Column, yes: &[&str], no: &[&str]) -> Result<bool, String> {
        let among = |words: &[&str]| words.iter().any(|word| self.is(column, word));
        if among(yes) || among(no) {
            return Ok(among(yes));
        }
        let (cell, yes, no) = (quote(self.cell(column)), yes.join("`, `"), no.join("`, `"));
        Err(format!("{cell} is none of `{yes}`, `{no}`"))
    }

    fn read(&self) -> Result<bool, String> {
        self.either(Column::Read, &["true", "Read"], &["false", "Write"])
    }

    /// `None` where a condition came in place of the ninth bit.
    fn acknowledged(&self) -> Result<Option<bool>, String> {
        const MISSING: &str = "missing ack/nak";
        if self.is(Column::Ack, MISSING) || self.is(Column::Error, MISSING) {
            return Ok(None);
        }
        self.either(Column::Ack, &["true", "ACK"], &["false", "NAK", "NACK"])
            .map(Some)
    }
}

pub(super) struct Saleae {
    header: Option<Header>,
    buses: Buses,
    packets: Packets,
    followed: Followed,
}

impl Saleae {
    pub fn new(followed: Followed) -> Self {
        Self {
            header: None,
            buses: Buses::new(followed),
            packets: Packets::new(followed),
            followed,
        }
    }

    /// Reads a row of the data table, which may hold other analyzers' frames too.
    fn frame(&mut self, line: u64, row: &Row<'_>, items: &mut Items) -> Result<(), String> {
        let is = |kind: &str| row.is(Column::Type, kind);
        let (condition, address) = (is("start") || is("stop"), is("address"));
        let name = row.cell(Column::Name);
        let own = self.buses.has(name) || !row.cell(Column::Ack).is_empty();
        if !condition && !address && !own {
            if is("result") {
                self.buses.spi(line, items);
            }
            return Ok(());
        }
        let framer = self.buses.named(name)?;
        if condition {
            framer.condition(items);
            return Ok(());
        }
        let mut read_byte = || {
            let acknowledged = row.acknowledged()?;
            if address {
                let (shown, read) = (row.byte(Column::Address)?, row.read()?);
                framer.address(row.origin(line), shown, read, items);
            } else if !is("data") {
                return Err(format!("{} is no I2C frame", quote(row.cell(Column::Type))));
            } else {
                framer.byte(line, row.byte(Column::Data)?, None, items);
            }
            framer.acknowledge(line, acknowledged == Some(true), items);
            Ok(())
        };
        read_byte().inspect_err(|_| framer.lose(items))
    }
}

impl Format for Saleae {
    fn line(&mut self, line: u64, text: &str, items: &mut Items) -> Claim {
        if let Some(header) = &self.header {
            let row = header.row(text);
            // A row has a time, which a header and a stray remark lack.
            let timed = row.cell(Column::Time).bytes().any(|b| b.is_ascii_digit());
            if (timed || !header.has(Column::Time)) && text.contains(header.separator) {
                return Some(match header.has(Column::Type) {
                    true => self.frame(line, &row, items),
                    false => self.packets.row(line, &row, items),
                });
            }
        }
        if let Some(header) = Header::parse(text) {
            self.finish(items);
            self.header = Some(header);
            return Some(Ok(()));
        }
        // Excel's way to name the separator.
        (text.len() == 5 && text.starts_with("sep=")).then_some(Ok(()))
    }

    fn skip(&mut self, items: &mut Items) {
        let busy = self.buses.all().filter(|framer| framer.is_busy());
        busy.for_each(|framer| framer.lose(items));
        if self.header.as_ref().is_some_and(|h| !h.has(Column::Type)) {
            self.packets.lose(items);
        }
    }

    fn finish(&mut self, items: &mut Items) {
        self.buses.all().for_each(|framer| framer.finish(items));
        std::mem::replace(&mut self.packets, Packets::new(self.followed)).finish(items);
    }

    fn shows_silence(&self) -> bool {
        self.header.is_some()
    }
}
