//! A device's page.

use serde::Serialize;

use super::bus::Buses;
use super::constraints::{Rule, Variants};
use super::map::{self, Map};
use super::outline::Outline;
use super::procedures::Procedure;
use super::registers::{Buffer, Command, Family, Register};
use super::writer::{Doubt, Prose, Writer};
use super::{diagram, identifiers, text};

#[derive(Serialize)]
pub(super) struct Page {
    name: String,
    stem: String,
    prose: Prose,
    identifiers: String,
    buses: Buses,
    maps: Vec<Map>,
    diagram_width: usize,
    registers: Vec<Register>,
    families: Vec<Family>,
    commands: Vec<Command>,
    buffers: Vec<Buffer>,
    memories: bool,
    rules: Vec<Rule>,
    variants: Variants,
    procedures: Vec<Procedure>,
    doubts: Vec<Doubt>,
}

impl Page {
    pub fn new(outline: &Outline<'_>) -> Self {
        let device = outline.device;
        let mut writer = Writer::new(outline);
        Self {
            name: text::markdown(&device.name.text),
            stem: outline.stem.clone(),
            prose: writer.prose(&device.notes, || "The whole device".into()),
            identifiers: identifiers::device(device),
            buses: writer.buses(),
            maps: map::maps(outline),
            diagram_width: diagram::WIDTH,
            registers: writer.registers(),
            families: writer.families(),
            commands: writer.commands(),
            buffers: writer.buffers(),
            memories: device.buffers.iter().any(|it| it.size.is_some()),
            rules: writer.rules(),
            variants: writer.variants(),
            procedures: writer.procedures(),
            doubts: writer.doubts,
        }
    }
}
