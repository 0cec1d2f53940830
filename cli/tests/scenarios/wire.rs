//! Transactions, as a scenario expects them and as a runner saw them.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

/// What the chip gives where a scenario says `xx`. It has set and clear bits in both halves.
const NOISE: u8 = 0xA5;

/// Bytes, of which `None` is any.
type Pattern = Vec<Option<u8>>;

/// One expected transaction, with the chip's part in it.
pub struct Transaction {
    spi: bool,
    pub method: Option<Method>,
    pub sent: Pattern,
    pub received: Pattern,
    pub fails: bool,
}

/// A call on a user's interface: one of [`METHODS`], with the address or the opcode.
pub type Method = (&'static str, u32);

pub const METHODS: [&str; 3] = ["WRITE", "READ", "COMMAND"];

/// What a host asked of the bus.
pub struct Request {
    /// `None` on SPI and on an interface.
    pub address: Option<u8>,
    pub method: Option<Method>,
    pub sent: Vec<u8>,
    /// How many bytes it takes. On SPI, that is as many as it sends.
    pub wanted: usize,
}

/// The bytes of `3F`, `xx`, `00..2F` or `FF*40`.
fn word(word: &str) -> Result<Pattern, String> {
    let fault = || format!("`{word}` is not a byte such as 3F, nor xx, 00..2F or FF*40");
    let byte = |text: &str| {
        let byte = u8::from_str_radix(text, 16).ok();
        byte.filter(|_| text.len() == 2).ok_or_else(fault)
    };
    if let Some((first, last)) = word.split_once("..") {
        return Ok((byte(first)?..=byte(last)?).map(Some).collect());
    }
    let (one, count) = word.split_once('*').unwrap_or((word, "1"));
    let one = if one == "xx" { None } else { Some(byte(one)?) };
    Ok(vec![one; count.parse().map_err(|_| fault())?])
}

/// A buffer's bytes.
pub fn bytes<'a>(words: impl Iterator<Item = &'a str>) -> Result<Vec<u8>, String> {
    let words = words.map(word).collect::<Result<Vec<_>, _>>()?;
    let bytes: Option<_> = words.concat().into_iter().collect();
    bytes.ok_or("a buffer's bytes cannot be xx".to_owned())
}

/// The microseconds that pass, by the number of transactions that go before them.
#[derive(Debug, Default, PartialEq)]
pub struct Waits(BTreeMap<usize, u64>);

impl Waits {
    pub fn add(&mut self, transactions: usize, microseconds: u64) {
        if microseconds > 0 {
            *self.0.entry(transactions).or_default() += microseconds;
        }
    }

    /// Fails unless a runner saw these waits.
    pub fn compare(&self, seen: &Self) -> Result<(), String> {
        match self == seen {
            true => Ok(()),
            false => Err(format!("expected {self:?}\n     but {seen:?}")),
        }
    }
}

/// The transactions and the waits of a step's `bus`.
pub fn traffic(text: &str) -> Result<(Vec<Transaction>, Waits), String> {
    let (mut transactions, mut waits) = (Vec::new(), Waits::default());
    let lines = text.split([',', '\n']).map(str::trim);
    for line in lines.filter(|line| !line.is_empty()) {
        if let Some(time) = line.strip_prefix("wait ") {
            let count = |unit| time.strip_suffix(unit)?.parse::<u64>().ok();
            let time = count("us").or(count("ms").map(|it| 1000 * it));
            let time = time.ok_or(format!("`{line}` has no time such as 1ms or 50us"))?;
            waits.add(transactions.len(), time);
        } else {
            transactions.push(Transaction::parse(line)?);
        }
    }
    Ok((transactions, waits))
}

/// Takes `READ 0x2C` from the front of a line's words, and spells the rest as on I2C.
fn method(words: &mut Vec<&str>) -> Result<Option<Method>, String> {
    let Some(name) = METHODS.into_iter().find(|it| words.first() == Some(it)) else {
        return Ok(None);
    };
    let digits = words.get(1).and_then(|it| it.strip_prefix("0x"));
    let number = digits.and_then(|it| u32::from_str_radix(it, 16).ok());
    let number = number.ok_or(format!("{name} needs a number such as 0x2C"))?;
    words.splice(..2, [if name == "READ" { "R" } else { "W" }]);
    let arrows = words.iter_mut().filter(|it| **it == "->");
    arrows.for_each(|it| *it = "R");
    Ok(Some((name, number)))
}

impl Transaction {
    fn parse(line: &str) -> Result<Self, String> {
        let mut words: Vec<&str> = line.split_whitespace().collect();
        let fails = words.pop_if(|word| *word == "fails").is_some();
        let method = method(&mut words)?;
        let spi = words.first() == Some(&"MOSI");
        let [out, back] = if spi { ["MOSI", "MISO"] } else { ["W", "R"] };
        let (sent, received) = words.split_at(words.iter().take_while(|it| **it != back).count());
        if sent.first().is_some_and(|first| *first != out) {
            return Err(format!("`{line}` does not start with W, R or MOSI"));
        }
        let pattern = |words: &[&str]| {
            let words = words.iter().skip(1).copied().map(word);
            Ok::<_, String>(words.collect::<Result<Vec<_>, _>>()?.concat())
        };
        let (mut sent, mut received) = (pattern(sent)?, pattern(received)?);
        if spi {
            let clocked = sent.len().max(received.len());
            sent.resize(clocked, None);
            received.resize(clocked, None);
        }
        Ok(Self {
            spi,
            method,
            sent,
            received,
            fails,
        })
    }

    pub fn is_spi(&self) -> bool {
        self.spi
    }

    /// Whether `request` is this transaction, to the chip at `address`.
    pub fn is(&self, address: Option<u8>, request: &Request) -> bool {
        let mut pairs = self.sent.iter().zip(&request.sent);
        (address, self.sent.len()) == (request.address, request.sent.len())
            && self.method == request.method
            && self.received.len() == request.wanted
            && pairs.all(|(expected, byte)| expected.is_none_or(|it| it == *byte))
    }

    /// Everything that the chip puts on the bus.
    pub fn answer(&self) -> Vec<u8> {
        self.received.iter().map(|it| it.unwrap_or(NOISE)).collect()
    }

    /// The answer, without the bytes that only pass while an SPI request goes out.
    pub fn data(&self) -> Vec<u8> {
        let idle = |byte: &&Option<u8>| self.spi && byte.is_none();
        self.answer()[self.received.iter().take_while(idle).count()..].to_vec()
    }

    /// Whether it is an I2C read with no write before it.
    pub fn only_reads(&self) -> bool {
        self.sent.is_empty()
    }

    /// The line that `decode` and `--from` read for it.
    pub fn captured(&self, address: Option<u8>) -> String {
        let data = self.data();
        let sent = &self.sent[..self.sent.len() - if self.spi { data.len() } else { 0 }];
        let sent = sent.iter().map(|byte| byte.unwrap_or(0)).collect();
        let chip = address.map_or(String::new(), |address| format!("@{address:#04x}"));
        let mut words = Vec::new();
        for (letter, bytes) in [('w', sent), ('r', data)] {
            if !bytes.is_empty() {
                words.push(format!("{letter}{}{chip}", bytes.len()));
                let shown = bytes.iter().filter(|_| letter == 'w' || !self.fails);
                words.extend(shown.map(|byte| format!("{byte:#04x}")));
            }
        }
        words.extend(self.fails.then(|| "failed".to_owned()));
        words.join(" ")
    }
}

impl Request {
    /// A write that a tool printed.
    pub fn write(address: Option<u8>, sent: Vec<u8>) -> Self {
        let wanted = if address.is_some() { 0 } else { sent.len() };
        Self {
            address,
            method: None,
            sent,
            wanted,
        }
    }
}

/// Fails unless the requests are the expected transactions, to the chip at `address`.
pub fn compare(
    expected: &[Transaction],
    address: Option<u8>,
    requests: &[Request],
) -> Result<(), String> {
    let mut pairs = expected.iter().zip(requests);
    if expected.len() == requests.len() && pairs.all(|(it, request)| it.is(address, request)) {
        return Ok(());
    }
    let mut fault = format!(
        "expected {}\n     but {}",
        joined(expected),
        joined(requests)
    );
    if let Some(stray) = requests.iter().find(|it| it.address != address) {
        fault += &format!(" at {:02X?}, not {address:02X?}", stray.address);
    }
    Err(fault)
}

fn joined(transactions: &[impl Display]) -> String {
    let texts: Vec<_> = transactions.iter().map(ToString::to_string).collect();
    format!("[{}]", texts.join(", "))
}

impl Display for Transaction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let labels = match self.method {
            Some(("COMMAND", _)) => ["", "->"],
            Some(_) => ["", ""],
            None if self.spi => ["MOSI", "MISO"],
            None => ["W", "R"],
        };
        let byte = |byte: &Option<u8>| byte.map_or("xx".to_owned(), |it| format!("{it:02X}"));
        let head = |(name, number)| format!("{name} {number:#04X}");
        let mut words = Vec::from_iter(self.method.map(head));
        for (label, bytes) in labels.into_iter().zip([&self.sent, &self.received]) {
            if !bytes.is_empty() && (label != "MISO" || !self.data().is_empty()) {
                words.extend((!label.is_empty()).then(|| label.to_owned()));
                words.extend(bytes.iter().map(byte));
            }
        }
        words.extend(self.fails.then(|| "fails".to_owned()));
        f.write_str(&words.join(" "))
    }
}

impl Display for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let seen = Transaction {
            spi: self.address.is_none() && self.method.is_none(),
            method: self.method,
            sent: self.sent.iter().copied().map(Some).collect(),
            received: vec![None; self.wanted],
            fails: false,
        };
        seen.fmt(f)
    }
}
