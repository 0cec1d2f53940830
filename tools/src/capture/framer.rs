//! From a logic analyser's conditions and bytes to messages.

use super::width::{Followed, Width};
use super::{End, Item, Items, MESSAGE_BYTES, Message, Origin};

/// The buses in one capture.
const BUSES: usize = 16;

/// The messages of one bus.
#[derive(Default)]
pub(super) struct Framer {
    /// Its address is as the capture shows it, until it is closed.
    open: Option<Message>,
    /// Whether its first data byte was shown as a second address.
    long_address: bool,
    /// Whether a byte has come and its acknowledge has not.
    owed: bool,
    /// Whether bytes are being dropped until the next address, which has been told.
    dropping: bool,
    /// A decoder can be asked to leave out acknowledges, or conditions.
    shows_acks: bool,
    shows_conditions: bool,
    width: Width,
}

impl Framer {
    pub fn new(followed: Followed) -> Self {
        Self {
            width: Width::new(followed),
            ..Self::default()
        }
    }

    /// A start or a stop.
    pub fn condition(&mut self, items: &mut Items) {
        self.close(items);
        self.shows_conditions = true;
    }

    /// Gives the address of the message that was open.
    fn close(&mut self, items: &mut Items) -> Option<u8> {
        (self.owed, self.dropping) = (false, false);
        let mut message = self.open.take()?;
        let shown = message.address?;
        // Some versions of sigrok show the start of a 10-bit address unshifted in any export.
        let address = match std::mem::take(&mut self.long_address) {
            true => shown >> u8::from(shown > 0x7F),
            false => self.width.resolve(shown, &message, items),
        };
        message.address = Some(address);
        items.push_back(Item::Message(message));
        Some(address)
    }

    /// Whether the open message has only the first byte of a 10-bit address. Newer versions of sigrok
    /// call the next byte an address too, even in a read, where it is data.
    fn awaits_address(&self, read: bool) -> Option<&Message> {
        self.open.as_ref().filter(|open| {
            let long = open.address.is_some_and(|own| self.width.starts_long(own));
            long && open.data.is_empty() && open.read == read
        })
    }

    pub fn address(&mut self, origin: Origin, shown: u8, read: bool, items: &mut Items) {
        match self.awaits_address(read).map(|open| open.end) {
            Some(End::Complete) => {
                self.long_address = true;
                return self.byte(origin.line, shown, None, items);
            }
            // While it waits for that byte, sigrok overlooks a stop and the next start.
            Some(_) if self.shows_conditions => {
                self.long_address = true;
                self.lose(items);
                let doubt = "sigrok is out of step after a 10-bit address that no chip answered, \
                    so this message is skipped";
                return items.extend([Item::Gap(None), Item::Doubt(origin.line, doubt.into())]);
            }
            _ => {}
        }
        self.close(items);
        self.owed = true;
        self.open = Some(Message {
            origin,
            address: Some(shown),
            read,
            ..Message::default()
        });
    }

    /// `read` is the byte's direction, if the format gives one.
    pub fn byte(&mut self, line: u64, byte: u8, read: Option<bool>, items: &mut Items) {
        // A decoder can be asked to leave out the addresses of one direction.
        if (self.open.as_ref().zip(read)).is_some_and(|(open, read)| open.read != read) {
            self.close(items);
        }
        self.owed = true;
        match &mut self.open {
            Some(message) if message.data.len() < MESSAGE_BYTES => message.data.push(byte),
            Some(_) => {
                self.lose(items);
                let cause = format!("the message is longer than {MESSAGE_BYTES} bytes");
                items.push_back(Item::Unreadable(line, cause));
            }
            None if self.dropping => {}
            None => {
                self.lose(items);
                let doubt = "this message has no address, so its bytes are skipped";
                items.push_back(Item::Doubt(line, doubt.into()));
            }
        }
    }

    pub fn acknowledge(&mut self, line: u64, given: bool, items: &mut Items) {
        self.shows_acks = true;
        let owed = std::mem::take(&mut self.owed);
        let Some(message) = &mut self.open else {
            return;
        };
        if !owed {
            self.lose(items);
            let doubt = "a byte is missing before this, so the rest of its message is skipped";
            items.push_back(Item::Doubt(line, doubt.into()));
        } else if !given && message.end == End::Complete {
            // In a read it is the controller that refuses a byte, which is how it ends the message.
            if !message.read || message.data.is_empty() {
                let refused = message.data.len().checked_sub(1);
                message.end = refused.map_or(End::AddressRefused, End::ByteRefused);
            }
        }
    }

    /// A byte may be missing here, so the later ones would go to the wrong registers.
    pub fn lose(&mut self, items: &mut Items) {
        if !self.dropping {
            self.end_with(End::Broken);
            let address = self.close(items);
            items.push_back(Item::Gap(address));
            self.dropping = true;
        }
    }

    /// Whether a message is open.
    pub fn is_busy(&self) -> bool {
        self.open.is_some()
    }

    /// Whether a missing byte would show, by an acknowledge too many.
    pub fn notices_loss(&self) -> bool {
        self.shows_acks
    }

    pub fn finish(&mut self, items: &mut Items) {
        if self.shows_conditions || (self.shows_acks && self.owed) {
            self.end_with(End::Cut);
        }
        self.close(items);
    }

    fn end_with(&mut self, end: End) {
        if let Some(message) = self.open.as_mut().filter(|own| own.end == End::Complete) {
            message.end = end;
        }
    }
}

/// A framer for each decoder, since the lines of several buses interleave.
pub(super) struct Buses {
    framers: Vec<(String, Framer)>,
    followed: Followed,
    /// Whether SPI traffic has been told of.
    has_spi: bool,
}

impl Buses {
    pub fn new(followed: Followed) -> Self {
        Self {
            framers: Vec::new(),
            followed,
            has_spi: false,
        }
    }

    /// Takes note of a line of SPI traffic.
    pub fn spi(&mut self, line: u64, items: &mut Items) {
        if !std::mem::replace(&mut self.has_spi, true) {
            items.push_back(Item::Spi(line));
        }
    }

    pub fn named(&mut self, name: &str) -> Result<&mut Framer, String> {
        let index = match self.framers.iter().position(|(own, _)| own == name) {
            Some(index) => index,
            None if self.framers.len() == BUSES => {
                return Err(format!("the capture has more than {BUSES} buses"));
            }
            None => {
                self.framers
                    .push((name.to_owned(), Framer::new(self.followed)));
                self.framers.len() - 1
            }
        };
        Ok(&mut self.framers[index].1)
    }

    pub fn has(&self, name: &str) -> bool {
        self.framers.iter().any(|(own, _)| own == name)
    }

    pub fn all(&mut self) -> impl Iterator<Item = &mut Framer> {
        self.framers.iter_mut().map(|(_, framer)| framer)
    }
}
