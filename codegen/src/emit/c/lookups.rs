//! The tables, a function per column. A regular column is arithmetic; any other is bytes in flash.

use super::Header;
use super::driver::{Slots, flows};
use super::expr::{formula, hex, runs};
use super::item::{Body, Items, Linkage};
use crate::model::{Effect, Register, Resets, Side};
use crate::tables::{Flag, Patch, Request, Slot};

/// With more runs than this, a table is smaller than the formula.
const MOST_RUNS: usize = 4;

/// The columns of one header.
struct Columns<'a> {
    header: &'a Header<'a>,
    items: Items,
}

impl Columns<'_> {
    /// A column that the driver has whenever it has rows.
    fn always(&mut self, name: &str, meaning: &str, values: &[usize]) {
        if values.is_empty() {
            return;
        }
        let mut body = Body::default();
        if runs(values).len() <= MOST_RUNS {
            if values.iter().all(|value| *value == values[0]) {
                body.line("(void)i;");
            }
            body.line(format!("return {};", formula(values, "i")));
        } else {
            let mut table = |name: &str, shift: u8| {
                body.line(format!("static const uint8_t {name}[] REGSMITH_FLASH = {{"));
                for row in values.chunks(12) {
                    let byte = |value: &usize| hex((*value >> shift & 0xFF) as u64, 8) + ",";
                    let row: Vec<String> = row.iter().map(byte).collect();
                    body.line(format!("    {}", row.join(" ")));
                }
                body.line("};");
            };
            table("low", 0);
            if values.iter().any(|value| *value > 0xFF) {
                table("high", 8);
                body.line("return regsmith_P_flash(&high[i]) << 8 | regsmith_P_flash(&low[i]);");
            } else {
                body.line("return regsmith_P_flash(&low[i]);");
            }
        }
        let head = format!("unsigned {}(unsigned i)", self.header.private(name));
        let comment = format!("/* {meaning} */\n");
        self.items.function(comment, Linkage::Core, &head, body);
    }

    /// A column that the driver has only if it says something.
    fn unless_blank(&mut self, name: &str, meaning: &str, values: &[usize]) {
        if values.iter().any(|value| *value != 0) {
            self.always(name, meaning, values);
        }
    }

    /// A value for each byte of the write image, from the bits that `rows` give to some.
    fn by_byte(&self, rows: impl Iterator<Item = (u16, u8)>) -> Vec<usize> {
        let mut bytes = vec![0; self.header.model.write_image.size];
        for (offset, bits) in rows {
            bytes[usize::from(offset)] |= usize::from(bits);
        }
        bytes
    }

    fn patches(&mut self, name: &str, meaning: &str, patches: &[Patch]) {
        if !patches.is_empty() {
            let masks = self.by_byte(patches.iter().map(|patch| (patch.offset, patch.mask)));
            let values = self.by_byte(patches.iter().map(|patch| (patch.offset, patch.value)));
            self.always(&format!("{name}_mask"), meaning, &masks);
            self.always(&format!("{name}_value"), "Their values.", &values);
        }
    }

    fn requests(&mut self, name: &str, meaning: &str, which: impl Fn(&Request) -> bool) {
        let requests = self.header.tables.requests.iter().filter(|row| which(row));
        let masks = self.by_byte(requests.map(|row| (row.piece.offset, row.piece.mask())));
        self.always(name, meaning, &masks);
    }

    fn slots(&mut self, prefix: &str, slots: &[Slot], side: Side) {
        let model = self.header.model;
        let each = |value: &dyn Fn(&Register) -> usize| -> Vec<usize> {
            slots
                .iter()
                .map(|slot| value(&model[slot.register]))
                .collect()
        };
        let starts: Vec<usize> = slots.iter().map(|slot| slot.offset.into()).collect();
        let flags: Vec<usize> = slots.iter().map(|slot| slot.flag_bits().into()).collect();
        let columns = [
            (
                "address",
                "By slot: its address.",
                each(&|r| r.address.into()),
            ),
            ("start", "By slot: the offset of its first byte.", starts),
            (
                "size",
                "By slot: its number of bytes.",
                each(&|r| r.size().into()),
            ),
            ("flags", "By slot: its flags.", flags),
        ];
        for (name, meaning, values) in columns {
            self.always(&format!("{prefix}_{name}"), meaning, &values);
        }
        if model.page_select.is_some() {
            let pages = each(&|register| register.page.map_or(0, |page| usize::from(page) + 1));
            let meaning = "By slot: its page plus 1, or 0 if it shows on all.";
            self.always(&format!("{prefix}_page"), meaning, &pages);
        }
        let meaning = "By slot: a bit for each bus on which a burst runs on into the next.";
        self.unless_blank(
            &format!("{prefix}_flows"),
            meaning,
            &flows(model, slots, side),
        );
    }
}

impl Header<'_> {
    pub(super) fn lookups(&self, slots: &Slots) -> Items {
        let tables = &self.tables;
        let mut columns = Columns {
            header: self,
            items: Items::default(),
        };
        columns.slots("w", &tables.writes, Side::Write);
        columns.slots("r", &tables.reads, Side::Read);
        let reads_back = |slot: &Slot| slot.flags.contains(&Flag::ReadsBack);
        if tables.writes.iter().any(reads_back) {
            let source = |slot: &Slot| slots.read(slot.register).0.unwrap_or(0);
            let sources: Vec<usize> = tables.writes.iter().map(source).collect();
            columns.always("w_source", "By slot: its slot in the read image.", &sources);
        }
        let (earlier, later): (Vec<usize>, Vec<usize>) = (tables.order.iter())
            .map(|(earlier, later)| (usize::from(*earlier), usize::from(*later)))
            .unzip();
        columns.always(
            "earlier",
            "By ordering: the slot that goes out first.",
            &earlier,
        );
        columns.always("later", "By ordering: the slot that follows it.", &later);

        let reset: Vec<usize> = tables.reset.iter().map(|byte| (*byte).into()).collect();
        columns.always(
            "reset",
            "By byte: what the chip holds after a reset.",
            &reset,
        );
        columns.patches("fixed", "By byte: the bits of fixed fields.", &tables.fixed);
        let meaning = "By byte: the bits that may not go from a read into a write.";
        columns.patches("unread", meaning, &tables.unread);

        let any = |which: fn(&Request) -> bool| tables.requests.iter().any(which);
        if !tables.requests.is_empty() {
            columns.requests("requests", "By byte: triggers and on_write bits.", |_| true);
        }
        let edge = |request: &Request| request.effect == Effect::RisingEdge;
        if any(edge) {
            columns.requests("edges", "By byte: the rising-edge triggers.", edge);
        }
        let resets = |request: &Request| request.resets != Resets::Nothing;
        if any(resets) {
            columns.requests(
                "resets",
                "By byte: the triggers that reset the chip.",
                resets,
            );
            let meaning = "By byte: those that reset their own register too.";
            columns.requests("total_resets", meaning, |row| row.resets == Resets::All);
        }
        columns.items
    }
}
