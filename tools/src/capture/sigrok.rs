//! The annotations of sigrok's I2C decoder: `i2c-1: Data write: A0`.

use super::framer::Buses;
use super::width::Followed;
use super::{Claim, Format, Items, Origin, digits, quote};

pub(super) struct Sigrok {
    buses: Buses,
}

impl Sigrok {
    pub fn new(followed: Followed) -> Self {
        let buses = Buses::new(followed);
        Self { buses }
    }
}

enum Annotation {
    Condition,
    Address {
        shown: u8,
        read: bool,
    },
    Byte {
        value: u8,
        read: bool,
    },
    Acknowledge(bool),
    /// A single bit, or the direction, which the address repeats.
    Detail,
}

impl Annotation {
    fn parse(text: &str) -> Option<Self> {
        let is = |text: &str, word: &str| text.eq_ignore_ascii_case(word);
        let Some((kind, value)) = text.split_once(':') else {
            let among = |words: &[&str]| words.iter().any(|word| is(text, word));
            return if among(&["0", "1", "Read", "Write"]) {
                Some(Self::Detail)
            } else if among(&["ACK", "NACK"]) {
                Some(Self::Acknowledge(is(text, "ACK")))
            } else {
                among(&["Start", "Start repeat", "Stop"]).then_some(Self::Condition)
            };
        };
        let value = value.trim_ascii_start();
        // One digit is a line that was cut short.
        let byte = digits(value, 16).filter(|_| value.len() == 2)? as u8;
        let read = is(kind, "Address read");
        if read || is(kind, "Address write") {
            return Some(Self::Address { shown: byte, read });
        }
        let read = is(kind, "Data read");
        (read || is(kind, "Data write")).then_some(Self::Byte { value: byte, read })
    }
}

/// Drops the `120-135 ` that `--protocol-decoder-samplenum` puts first.
fn without_samples(text: &str) -> &str {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '-');
    match rest.starts_with([' ', '\t']) && text.starts_with(|c: char| c.is_ascii_digit()) {
        true => rest.trim_ascii_start(),
        false => text,
    }
}

/// The decoder in an instance's name, such as `i2c` in `i2c-1`.
fn decoder(instance: &str) -> Option<&str> {
    if matches!(instance, "i2c" | "I2C" | "I²C") {
        return Some("i2c");
    }
    let (decoder, number) = instance.rsplit_once('-')?;
    let plain = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
    digits(number, 10)?;
    decoder.bytes().all(plain).then_some(decoder)
}

impl Format for Sigrok {
    fn line(&mut self, line: u64, text: &str, items: &mut Items) -> Claim {
        let (instance, rest) = without_samples(text).split_once(':')?;
        let decoder = decoder(instance)?;
        if !decoder.eq_ignore_ascii_case("i2c") {
            // Another decoder ran beside this one, or on top of it.
            if decoder.eq_ignore_ascii_case("spi") {
                self.buses.spi(line, items);
            }
            return Some(Ok(()));
        }
        let framer = match self.buses.named(instance) {
            Ok(framer) => framer,
            Err(cause) => return Some(Err(cause)),
        };
        // At a higher log level, the class comes first and each spelling is quoted.
        let rest = rest.split('"').nth(1).unwrap_or(rest).trim_ascii();
        // PulseView's export names the row.
        let mut rows = ["Address/Data: ", "Address/data: ", "Bits: "].iter();
        let rest = rows.find_map(|row| rest.strip_prefix(row)).unwrap_or(rest);
        match Annotation::parse(rest) {
            Some(Annotation::Condition) => framer.condition(items),
            Some(Annotation::Address { shown, read }) => {
                framer.address(Origin { line, time: None }, shown, read, items);
            }
            Some(Annotation::Byte { value, read }) => framer.byte(line, value, Some(read), items),
            Some(Annotation::Acknowledge(given)) => framer.acknowledge(line, given, items),
            Some(Annotation::Detail) => {}
            None => {
                framer.lose(items);
                let cause = format!("{} is no annotation of sigrok's I2C decoder", quote(rest));
                return Some(Err(cause));
            }
        }
        Some(Ok(()))
    }

    fn skip(&mut self, items: &mut Items) {
        for framer in self.buses.all() {
            if framer.is_busy() && !framer.notices_loss() {
                framer.lose(items);
            }
        }
    }

    fn finish(&mut self, items: &mut Items) {
        self.buses.all().for_each(|framer| framer.finish(items));
    }
}
