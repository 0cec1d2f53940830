//! Whether an analyser shows an address in 7 bits, or in 8 with the direction as the lowest.
//!
//! No export says which. An address above 0x7F speaks for 8 bits, and an odd one in a write for 7. So
//! does the followed chip's own address, which one stray line must not outweigh.

use super::{End, Item, Items, Message};

/// A set of 7-bit addresses.
#[derive(Clone, Copy, Default)]
pub(super) struct Followed(u128);

impl Followed {
    pub fn new(addresses: &[u8]) -> Self {
        let bit = |address: &u8| 1u128.unbounded_shl((*address).into());
        Self(addresses.iter().map(bit).fold(0, |set, bit| set | bit))
    }

    fn has(self, address: u8) -> bool {
        self.0.unbounded_shr(address.into()) & 1 != 0
    }
}

/// How much speaks for 8 bits.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    #[default]
    None,
    /// An address above 0x7F that no chip answered.
    Unanswered,
    /// One that a chip answered.
    Answered,
    /// The followed chip's address in 8 bits.
    Own,
}

/// What one bus has shown of its addresses.
#[derive(Default)]
pub(super) struct Width {
    followed: Followed,
    eight: Evidence,
    /// Whether something has spoken for 7 bits.
    seven: bool,
    /// The first line that was read with 7 bits, and that concerns the followed chip either way.
    earlier: Option<u64>,
    warned: bool,
}

impl Width {
    pub fn new(followed: Followed) -> Self {
        Self {
            followed,
            ..Self::default()
        }
    }

    /// Whether `shown` may be the first byte of a 10-bit address, which starts with 0b11110.
    pub fn starts_long(&self, shown: u8) -> bool {
        shown >> 3 == 0b11110 || (shown >> 2 == 0b11110 && self.eight < Evidence::Answered)
    }

    /// The 7-bit address of a message whose address is `shown`.
    pub fn resolve(&mut self, shown: u8, message: &Message, items: &mut Items) -> u8 {
        let (line, half) = (message.origin.line, shown >> 1);
        let fits_eight = message.read || shown.is_multiple_of(2);
        let (own_seven, own_eight) = (
            self.followed.has(shown),
            fits_eight && self.followed.has(half),
        );
        if shown > 0x7F {
            match message.end {
                _ if own_eight => self.widen(Evidence::Own, line, items),
                _ if self.seven || !fits_eight => self.warn(line, items, || {
                    format!("0x{shown:02X} is taken for a stray address; if the capture shows 8-bit addresses, export it with 7-bit ones")
                }),
                End::AddressRefused => self.widen(Evidence::Unanswered, line, items),
                _ => self.widen(Evidence::Answered, line, items),
            }
            return half;
        }
        if !fits_eight || (own_seven && self.eight < Evidence::Answered) {
            (self.eight, self.seven) = (Evidence::None, true);
        }
        if self.eight == Evidence::None {
            self.earlier = self.earlier.or((own_seven || own_eight).then_some(line));
            return shown;
        }
        if own_eight {
            self.eight = Evidence::Own;
        } else if own_seven && self.eight < Evidence::Own {
            self.warn(line, items, || {
                format!("0x{shown:02X} is taken for the 8-bit form of 0x{half:02X} and skipped, since an earlier address is above 0x7F; export the capture with 7-bit addresses")
            });
        }
        half
    }

    fn widen(&mut self, evidence: Evidence, line: u64, items: &mut Items) {
        (self.eight, self.seven) = (self.eight.max(evidence), false);
        if let Some(earlier) = self.earlier.take() {
            let doubt = format!(
                "this address has 8 bits, but those from line {earlier} on were taken for 7-bit \
                 ones; export the capture with 7-bit addresses"
            );
            items.extend([Item::Gap(None), Item::Doubt(line, doubt)]);
        }
    }

    fn warn(&mut self, line: u64, items: &mut Items, doubt: impl FnOnce() -> String) {
        if !std::mem::replace(&mut self.warned, true) {
            items.push_back(Item::Doubt(line, doubt()));
        }
    }
}
