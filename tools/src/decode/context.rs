//! Which chip a capture is followed for, and why none may have been found in it.

use regsmith_codegen::diagnostic::offer;
use regsmith_codegen::model::{Device, Variant};

use super::Decoder;
use crate::Result;

/// What the user knows beyond the capture.
#[derive(Clone, Copy, Default)]
pub struct Context<'a> {
    /// The one I2C address to follow, in place of all that the spec lists.
    pub address: Option<u8>,
    /// The page at the start.
    pub page: Option<u8>,
    /// The member of the chip's family.
    pub variant: Option<&'a Variant>,
}

impl<'a> Context<'a> {
    /// Checks what the user says against the spec.
    pub fn new(
        device: &'a Device,
        address: Option<u8>,
        variant_name: Option<&str>,
        page: Option<u8>,
    ) -> Result<Self> {
        let refuse = |lack: String| Err(format!("{} has no {lack}", device.name));
        let names = device.variants.iter().map(|variant| &*variant.name.text);
        let mut variant = None;
        if let Some(name) = variant_name {
            let mut variants = device.variants.iter();
            variant = variants.find(|variant| variant.name.text.eq_ignore_ascii_case(name));
            if variant.is_none() {
                let help = offer(name, names).map_or(String::new(), |help| format!("; {help}"));
                return refuse(format!("variant `{name}`{help}"));
            }
        }
        match (address, &device.i2c) {
            (Some(_), None) => refuse("I2C bus, so it takes no --address".into()),
            (Some(address), Some(i2c)) if !i2c.addresses.contains(&address) => {
                let listed = list(i2c.addresses.iter().copied());
                refuse(format!(
                    "address 0x{address:02X}; the spec gives it {listed}"
                ))
            }
            _ if page.is_some() && device.page_select.is_none() => refuse("pages".into()),
            _ => Ok(Self {
                address,
                page,
                variant,
            }),
        }
    }
}

impl Decoder<'_> {
    /// Says that the capture had nothing for the chip, and whose traffic it had.
    pub fn silence(&self) -> String {
        let mut text = format!("the capture has no traffic for {}", self.device.name);
        if self.device.buses().next().is_none() {
            return text + ", because its spec has no `bus` that says what the bytes mean";
        }
        if !self.addresses.is_empty() {
            text += &format!(" at {}", list(self.addresses.iter().copied()));
        }
        let others = self.skipped.iter().flatten().copied();
        if others.clone().next().is_some() {
            text += &format!(", only for {}", list(others.clone()));
        }
        if others.clone().any(|other| (0x78..=0x7B).contains(&other)) {
            text += "; 0x78 to 0x7B start the 10-bit addresses";
        }
        if others
            .into_iter()
            .any(|other| self.addresses.contains(&(other >> 1)))
        {
            text += "; if it shows 8-bit addresses, export it with 7-bit ones";
        }
        if self.skipped.contains(&None) {
            text += "; a message without an address, unlike `w2@0x46`, is taken for SPI";
        }
        text
    }
}

fn list(addresses: impl Iterator<Item = u8>) -> String {
    let addresses: Vec<String> = addresses
        .map(|address| format!("0x{address:02X}"))
        .collect();
    addresses.join(", ")
}
