//! From a logic analyser's conditions and bytes to messages.

use super::{End, Item, Items, MESSAGE_BYTES, Message, Origin};

/// The buses in one capture.
const BUSES: usize = 16;

/// The messages of one bus.
#[derive(Default)]
pub(super) struct Framer {
    open: Option<Message>,
    /// Whether a byte has come and its acknowledge has not.
    owed: bool,
    /// Whether bytes are being dropped until the next address, which has been told.
    dropping: bool,
    /// A decoder can be asked to leave out acknowledges, or conditions.
    shows_acks: bool,
    shows_conditions: bool,
    /// Whether addresses are shown with their direction bit.
    eight_bits: bool,
}

impl Framer {
    /// A start or a stop.
    pub fn condition(&mut self, items: &mut Items) {
        self.close(items);
        self.shows_conditions = true;
    }

    fn close(&mut self, items: &mut Items) {
        items.extend(self.open.take().map(Item::Message));
        (self.owed, self.dropping) = (false, false);
    }

    pub fn address(&mut self, origin: Origin, shown: u8, read: bool, items: &mut Items) {
        self.close(items);
        self.eight_bits |= shown > 0x7F;
        self.owed = true;
        self.open = Some(Message {
            origin,
            address: Some(shown >> u8::from(self.eight_bits)),
            read,
            ..Message::default()
        });
    }

    pub fn byte(&mut self, line: u64, byte: u8, items: &mut Items) {
        self.owed = true;
        match &mut self.open {
            Some(message) if message.end != End::Complete => {}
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
                let refused = message.data.pop();
                message.end = refused.map_or(End::AddressRefused, End::ByteRefused);
            }
        }
    }

    /// A byte may be missing here, so the later ones would go to the wrong registers.
    pub fn lose(&mut self, items: &mut Items) {
        if !self.dropping {
            let address = self.open.as_ref().and_then(|message| message.address);
            self.close(items);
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
        if let Some(message) = &mut self.open
            && message.end == End::Complete
            && self.shows_conditions
        {
            message.end = End::Cut;
        }
        self.close(items);
    }
}

/// A framer for each decoder, since the lines of several buses interleave.
#[derive(Default)]
pub(super) struct Buses(Vec<(String, Framer)>);

impl Buses {
    pub fn named(&mut self, name: &str) -> Result<&mut Framer, String> {
        let index = match self.0.iter().position(|(own, _)| own == name) {
            Some(index) => index,
            None if self.0.len() == BUSES => {
                return Err(format!("the capture has more than {BUSES} buses"));
            }
            None => {
                self.0.push((name.to_owned(), Framer::default()));
                self.0.len() - 1
            }
        };
        Ok(&mut self.0[index].1)
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.iter().any(|(own, _)| own == name)
    }

    pub fn all(&mut self) -> impl Iterator<Item = &mut Framer> {
        self.0.iter_mut().map(|(_, framer)| framer)
    }
}
