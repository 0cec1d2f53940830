//! The lines of a stream, however an editor or a shell saved it.

use std::io::{self, Read};
use std::ops::Range;

use regsmith_codegen::text::{Encoding, invalid, windows_1252};

use super::{Item, Items, LINE_BYTES};

const CHUNK: usize = 64 << 10;
const ESCAPE: char = '\x1b';

pub(super) enum Step<'a> {
    /// A line's number, and its text without the space around it.
    Line(u64, &'a str),
    /// The next step reads, and so may wait.
    Pause,
    End,
}

pub(super) struct Lines<R> {
    input: R,
    encoding: Option<Encoding>,
    /// What was read and is not yet in `buffer`.
    raw: Vec<u8>,
    buffer: Vec<u8>,
    /// The part of `buffer` that starts the next line and is known to hold no line end.
    open: Range<usize>,
    /// The latest line, if it was not plain ASCII.
    tidied: String,
    number: u64,
    after_return: bool,
    paused: bool,
    ended: bool,
    warned: bool,
}

impl<R: Read> Lines<R> {
    pub fn new(input: R) -> Self {
        Self {
            input,
            encoding: None,
            raw: Vec::new(),
            buffer: Vec::new(),
            open: 0..0,
            tidied: String::new(),
            number: 0,
            after_return: false,
            paused: true,
            ended: false,
            warned: false,
        }
    }

    pub fn next(&mut self, items: &mut Items) -> io::Result<Step<'_>> {
        loop {
            if self.after_return
                && let Some(byte) = self.buffer.get(self.open.start)
            {
                let start = self.open.start + usize::from(*byte == b'\n');
                (self.open, self.after_return) = (start..start, false);
            }
            let rest = &self.buffer[self.open.end..];
            let found = rest.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            self.open.end += found.unwrap_or(rest.len());
            if self.open.len() > LINE_BYTES {
                let (line, most) = (self.number + 1, LINE_BYTES >> 20);
                return Err(invalid(format!("line {line} is longer than {most} MiB")));
            }
            if found.is_some() || (self.ended && !self.open.is_empty()) {
                self.after_return = self.buffer.get(self.open.end) == Some(&b'\r');
                let next = self.open.end + usize::from(found.is_some());
                let line = std::mem::replace(&mut self.open, next..next);
                self.number += 1;
                return Ok(Step::Line(self.number, self.text(line, items)));
            }
            if self.ended {
                return Ok(Step::End);
            }
            self.paused = !self.paused;
            if self.paused {
                return Ok(Step::Pause);
            }
            self.fill()?;
        }
    }

    fn fill(&mut self) -> io::Result<()> {
        self.buffer.drain(..self.open.start);
        self.open = 0..self.open.len();
        let held = self.raw.len();
        self.raw.resize(held + CHUNK, 0);
        let count = loop {
            match self.input.read(&mut self.raw[held..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                count => break count?,
            }
        };
        self.raw.truncate(held + count);
        self.ended = count == 0;
        let encoding = match self.encoding {
            Some(encoding) => encoding,
            None if self.raw.len() < 4 && !self.ended => return Ok(()),
            None => *self.encoding.insert(Encoding::of(&self.raw)?),
        };
        let Encoding::Utf16(unit) = encoding else {
            self.buffer.append(&mut self.raw);
            return Ok(());
        };
        // No format gives a meaning to a character that takes two units.
        let (pairs, _) = self.raw.as_chunks::<2>();
        for pair in pairs {
            let c = char::from_u32(unit(*pair).into()).unwrap_or(char::REPLACEMENT_CHARACTER);
            self.buffer.extend(c.encode_utf8(&mut [0; 4]).bytes());
        }
        self.raw.drain(..2 * pairs.len());
        Ok(())
    }

    fn text(&mut self, line: Range<usize>, items: &mut Items) -> &str {
        let bytes = &self.buffer[line];
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        self.tidied.clear();
        let text = match str::from_utf8(bytes) {
            Ok(text) if text.is_ascii() && !text.contains(ESCAPE) => text,
            Ok(text) => {
                tidy(text.chars(), &mut self.tidied);
                &self.tidied
            }
            Err(_) => {
                if !std::mem::replace(&mut self.warned, true) {
                    let doubt = "this is not UTF-8, so it was read as Windows-1252";
                    items.push_back(Item::Doubt(self.number, doubt.into()));
                }
                tidy(bytes.iter().copied().map(windows_1252), &mut self.tidied);
                &self.tidied
            }
        };
        // DOS tools end a file with Ctrl-Z.
        text.trim_end_matches('\x1a').trim_ascii()
    }
}

/// Drops a terminal's colours, and undoes what word processors and web pages do to pasted text.
fn tidy(chars: impl Iterator<Item = char>, text: &mut String) {
    let mut chars = chars.peekable();
    while let Some(c) = chars.next() {
        match c {
            ESCAPE if chars.next_if_eq(&'[').is_some() => {
                chars.find(char::is_ascii_alphabetic);
            }
            '“' | '”' | '„' => text.push('"'),
            '–' | '—' | '−' | '‑' | '‐' => text.push('-'),
            _ if c.is_whitespace() && !c.is_ascii() => text.push(' '),
            _ => text.push(c),
        }
    }
}
