//! From the cells of an `i2cdump` table to registers.

use regsmith_codegen::model::{Addressing, RegisterId, Side, Wide};
use regsmith_core::map::Word;

use super::chip::{Chip, Pointer, UNKNOWN_PAGE, unknown_view};
use super::interface::{Miss, Occupant};
use super::{Entry, Event, Flag, Known};
use crate::capture::{Cell, Dump, Origin};

impl<'a> Chip<'a> {
    pub(super) fn dump(&mut self, dump: &Dump, entries: &mut Vec<Entry<'a>>) {
        self.settle(entries);
        self.pointer = Pointer::Unknown;
        // i2cdump puts the bank back when it is done.
        let page = dump.mode.banked.then(|| self.page.take());
        let mut shown = Vec::new();
        self.table(dump, &mut shown);
        if let Some(first) = dump.cells.first().filter(|_| shown.is_empty()) {
            let text = "the dump has no address at which the spec has a register to read";
            shown.push((first.line, Event::Flag(Flag::UnknownAddress, text.into())));
        }
        shown.sort_by_key(|(line, _)| *line);
        entries.extend(shown.into_iter().map(|(line, event)| Entry {
            origin: Origin { line, time: None },
            chip: self.address,
            event,
        }));
        self.page = page.unwrap_or(self.page);
    }

    /// Decodes the cells at which the spec has a register. A dump covers the others unasked, so they
    /// are no finding. Adds each event to `shown`, with the number of its line.
    fn table(&mut self, dump: &Dump, shown: &mut Vec<(u64, Event<'a>)>) {
        let device = self.device;
        let mut flag = |cell: &Cell, flag, text| shown.push((cell.line, Event::Flag(flag, text)));
        let (mut cells, Some(first)) = (&dump.cells[..], dump.cells.first()) else {
            return;
        };
        if !self.reads_as_i2cdump(dump) {
            let text = "i2cdump does not read as this chip's `read_frame` does, so the table is not decoded; use i2ctransfer";
            return flag(first, Flag::Incomplete, text.into());
        }
        if device.address_bits > 8 && self.interface.framing.is_none() {
            let text = "i2cdump sends 8-bit sub-addresses, but this chip takes 16 bits";
            return flag(first, Flag::Incomplete, text.into());
        }
        if dump.mode.banked && device.page_select.is_none() {
            let text = "i2cdump selected a bank for this table, but the spec has no pages";
            return flag(first, Flag::Incomplete, text.into());
        }
        let start = Cell {
            address: 0,
            ..*first
        };
        let repeats = dump.words || cells.iter().all(|cell| cell.value == first.value);
        if self.interface.replies {
            cells = match usize::from(dump.mode.run) {
                _ if repeats || first.address > 0 => std::slice::from_ref(&start),
                1 => cells,
                run => &cells[..run.min(cells.len())],
            };
            let cut = cells.len() < dump.cells.len() || repeats || first.address > 0;
            if cut && device.read_image.size > cells.len() + usize::from(dump.words) {
                let text = "every read gets the start of the reply; dump in mode `i` for the rest";
                flag(first, Flag::Incomplete, text.into());
            }
        }
        let placed = |cell: &&Cell| self.is_placed(cell.address, first.address, dump.mode.run);
        if let Some(cell) = cells.iter().find(|cell| !placed(cell)) {
            let text = "this chip does not step to the next address with each byte, so only the \
                first byte of each read is decoded; dump it in mode `b` or `w`";
            flag(cell, Flag::Incomplete, text.into());
        }
        let cells: Vec<&Cell> = cells.iter().filter(placed).collect();
        // The page register may lie behind the registers that it selects.
        for cell in &cells {
            for (id, bits) in self.registers_in(cell, dump.words, &[]).unwrap_or_default() {
                self.follow_page(Side::Read, id, &bits);
            }
        }
        // So may a field that chooses a view, and it may lie in a view itself.
        let mut choosing = Vec::new();
        while device.registers.iter().any(|it| !it.when.is_empty()) {
            let read = cells.iter().filter(|cell| cell.value.is_some());
            let parts = read.flat_map(|cell| self.registers_in(cell, dump.words, &choosing));
            let parts = Vec::from_iter(parts.flatten());
            if parts.len() <= std::mem::replace(&mut choosing, parts.clone()).len() {
                break;
            }
        }

        let mut found: Vec<(u64, (RegisterId, Known<Wide>))> = Vec::new();
        let (mut unpaged, mut unviewed) = (None, None);
        for cell in cells {
            let registers = self.registers_in(cell, dump.words, &choosing);
            if let Err(Miss::View(field)) = registers {
                unviewed.get_or_insert((cell, field));
            }
            unpaged = unpaged.or((registers == Err(Miss::Page)).then_some(cell));
            for (id, bits) in registers.unwrap_or_default() {
                match found.last_mut() {
                    _ if cell.value.is_none() => {
                        let text =
                            format!("NACK or bus error: `{}` could not be read", device[id].name);
                        flag(cell, Flag::Nack, text);
                    }
                    Some((_, (last, known))) if *last == id => known.learn(bits),
                    _ => found.push((cell.line, (id, bits))),
                }
            }
        }
        if let Some(cell) = unpaged {
            let text = format!(
                "the dump has paged registers from 0x{:02X} on, {UNKNOWN_PAGE}",
                cell.address
            );
            flag(cell, Flag::Incomplete, text);
        }
        if let Some((cell, field)) = unviewed {
            let what = format!("the dump has views from 0x{:02X} on", cell.address);
            shown.push((cell.line, unknown_view(device, &what, field)));
        }

        let (lines, parts): (Vec<_>, Vec<_>) = found.into_iter().unzip();
        let mut events = Vec::new();
        self.state.apply((Side::Read, &parts), &[], &mut events);
        let (mut lines, mut line) = (lines.into_iter(), first.line);
        for event in events {
            if matches!(event, Event::Register(..)) {
                line = lines.next().unwrap_or(line);
            }
            shown.push((line, event));
        }
    }

    /// Whether the chip's frames, if it has any, read with one byte of address and then the data. A
    /// check value may follow, if i2cdump stops before it.
    fn reads_as_i2cdump(&self, dump: &Dump) -> bool {
        let Some(framing) = self.interface.framing else {
            return true;
        };
        let steps = framing.frame(0, Side::Read).steps;
        let line = |side| Vec::from_iter(steps.iter().flat_map(|step| step.line(side)).copied());
        let asks = line(Side::Write) == [Word::Address(7, 0)] && steps.len() == 1;
        (asks || self.interface.replies)
            && match line(Side::Read)[..] {
                [Word::Data] => true,
                [Word::Data, Word::Check] => asks && dump.mode.run == 1,
                _ => false,
            }
    }

    /// Whether the cell at `address` shows that address, in a table that starts at `first` and has
    /// `run` cells from each sub-address that was sent.
    fn is_placed(&self, address: u8, first: u8, run: u16) -> bool {
        let (device, offset) = (self.device, u16::from(address - first.min(address)));
        let is_byte = |id: &RegisterId| device[*id].size() == 1;
        let bytewise = || {
            device.addressing == Addressing::Bytes
                || device.read_image.registers.iter().all(is_byte)
        };
        self.interface.replies
            || offset.is_multiple_of(run)
            || (self.interface.protocol.burst_flag == 0 && bytewise())
    }

    /// The bits that one cell gives. A word's second byte counts only where the chip is sure to have
    /// sent it from the same register, or from the same reply. `others` tell which views exist.
    fn registers_in(
        &self,
        cell: &Cell,
        words: bool,
        others: &[(RegisterId, Known<Wide>)],
    ) -> Result<Vec<(RegisterId, Known<Wide>)>, Miss> {
        let (device, interface) = (self.device, &self.interface);
        let bytes = cell.value.unwrap_or(0).to_le_bytes();
        let mut registers = Vec::new();
        for index in 0..=usize::from(words && interface.replies) {
            let address = u32::from(cell.address) + index as u32;
            let (id, first) = match self.find((Side::Read, 0), address, others) {
                Ok(Occupant::Register(id, first)) => (id, first),
                Err(miss @ (Miss::Page | Miss::View(_))) => return Err(miss),
                Ok(Occupant::Buffer(..)) | Err(Miss::Nothing | Miss::Absent(_)) => continue,
            };
            let register = &device[id];
            let flows =
                device.addressing == Addressing::Registers || interface.protocol.burst_flag == 0;
            let sent = &bytes[index..if words && flows { 2 } else { index + 1 }];
            registers.push((
                id,
                Known::from_wire(sent, first, register.width, register.byte_order),
            ));
        }
        Ok(registers)
    }
}
