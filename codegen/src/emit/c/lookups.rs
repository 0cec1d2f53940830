//! The tables, a function per column. A regular column is arithmetic; any other is bytes in flash.

use regsmith_core::map::{Effect, Patch, Request, Resets, Side, Slot, flag};

use super::Header;
use super::driver::Slots;
use super::expr::{formula, hex, runs};
use super::item::{Body, Declared, Head, Items, Linkage};

/// With more runs than this, a table is smaller than the formula.
const MOST_RUNS: usize = 4;

/// The columns of one header.
pub(super) struct Columns<'a> {
    header: &'a Header<'a>,
    items: Items,
}

impl Columns<'_> {
    /// A column that the driver has whenever it has rows.
    pub fn always(&mut self, name: &str, meaning: &str, values: &[usize]) {
        if values.is_empty() {
            return;
        }
        let (mut body, wide) = (Body::default(), values.iter().any(|value| *value > 0xFFFF));
        if wide {
            // Each half fits an `int` of 16 bits.
            let [high, low] = [("high", 16), ("low", 0)].map(|(half, shift)| {
                let halves: Vec<usize> = values.iter().map(|it| it >> shift & 0xFFFF).collect();
                let name = format!("{name}_{half}");
                self.always(
                    &name,
                    &format!("The {half} half of a column below."),
                    &halves,
                );
                self.header.private(&name)
            });
            body.line(format!("return (uint32_t){high}(i) << 16 | {low}(i);"));
        } else if runs(values).len() <= MOST_RUNS {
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
        let integer = if wide { "uint32_t" } else { "unsigned" };
        let head = Head::new(integer, self.header.private(name), "unsigned i");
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
        let requests = self
            .header
            .tables
            .map
            .requests
            .iter()
            .filter(|row| which(row));
        let masks = self.by_byte(requests.map(|row| (row.piece.offset, row.piece.mask())));
        self.always(name, meaning, &masks);
    }

    fn slots(&mut self, prefix: &str, side: Side) {
        let (model, slots) = (self.header.model, self.header.tables.map.slots(side));
        let each =
            |value: &dyn Fn(&Slot) -> usize| -> Vec<usize> { slots.iter().map(value).collect() };
        let columns = [
            (
                "address",
                "By slot: its address.",
                (model.image(side).registers.iter())
                    .map(|id| model[*id].address as usize)
                    .collect(),
            ),
            (
                "start",
                "By slot: the offset of its first byte.",
                each(&|it| it.offset.into()),
            ),
            (
                "size",
                "By slot: its number of bytes.",
                each(&|it| it.size().into()),
            ),
            ("flags", "By slot: its flags.", each(&|it| it.flags.into())),
        ];
        for (name, meaning, values) in columns {
            self.always(&format!("{prefix}_{name}"), meaning, &values);
        }
        if model.is_framed() {
            let (routes, ids) = (
                &self.header.tables.routes.registers,
                &model.image(side).registers,
            );
            let routes: Vec<usize> = ids.iter().map(|id| routes[id.0].into()).collect();
            self.always(
                &format!("{prefix}_route"),
                "By slot: its pair of frames.",
                &routes,
            );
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
            &self.header.flows(side),
        );
    }
}

impl Header<'_> {
    pub(super) fn lookups(&self, slots: &Slots) -> Items {
        let tables = &self.tables;
        let mut columns = Columns {
            header: self,
            items: Items::new(&Declared::default()),
        };
        columns.slots("w", Side::Write);
        columns.slots("r", Side::Read);
        if self.model.is_framed() {
            self.frame_columns(&mut columns);
        }
        let reads_back = |slot: &Slot| slot.is(flag::READS_BACK);
        if tables.map.writes.iter().any(reads_back) {
            let registers = self.model.write_image.registers.iter();
            let sources: Vec<usize> = registers.map(|id| slots.read(*id).0.unwrap_or(0)).collect();
            columns.always("w_source", "By slot: its slot in the read image.", &sources);
        }
        let (earlier, later): (Vec<usize>, Vec<usize>) = (tables.map.order.iter())
            .map(|(earlier, later)| (usize::from(*earlier), usize::from(*later)))
            .unzip();
        columns.always(
            "earlier",
            "By ordering: the slot that goes out first.",
            &earlier,
        );
        columns.always("later", "By ordering: the slot that follows it.", &later);

        self.tie_columns(&mut columns, slots);

        let reset: Vec<usize> = tables.map.reset.iter().map(|byte| (*byte).into()).collect();
        columns.always(
            "reset",
            "By byte: what the chip holds after a reset.",
            &reset,
        );
        columns.patches(
            "fixed",
            "By byte: the bits of fixed fields.",
            tables.map.fixed,
        );
        let meaning = "By byte: the bits that may not go from a read into a write.";
        columns.patches("unread", meaning, tables.map.unread);
        let spent = columns.by_byte(tables.map.spent.iter().map(|it| (it.offset, it.mask)));
        columns.unless_blank("spent", "By byte: the settings that a read clears.", &spent);

        let any = |which: fn(&Request) -> bool| tables.map.requests.iter().any(which);
        if !tables.map.requests.is_empty() {
            columns.requests("requests", "By byte: triggers and on_write bits.", |_| true);
            let idle = |row: &Request| (row.piece.offset, row.piece.mask() & row.effect.idle());
            let idle = columns.by_byte(tables.map.requests.iter().map(idle));
            columns.always(
                "idle",
                "By byte: what those are written as unless they are asked for.",
                &idle,
            );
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
