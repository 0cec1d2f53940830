//! Registers, arrays, blocks, shared layouts, pages and buffers.

use super::fields::{Layout, Role};
use super::{Access, Builder, Declaration, byte_order};
use crate::Yaml;
use crate::record::{Buffer, Field, Meaning, Register, Slice};

/// A register as it will be declared.
struct Plan {
    layout: Layout,
    shared: Option<String>,
    access: Access,
    address: u32,
    repeat: Option<Repeat>,
}

/// `count` or `index`, with `stride`.
#[derive(Clone)]
struct Repeat {
    labels: Vec<String>,
    named: bool,
    stride: u32,
}

impl Repeat {
    fn write(&self, node: &mut Yaml) {
        match self.named {
            true => node.set("index", Yaml::list(&self.labels)),
            false => node.set("count", self.labels.len()),
        }
        node.set("stride", self.stride);
    }

    fn extent(&self) -> u32 {
        self.stride * self.labels.len() as u32
    }
}

/// A block's name, and for each element the start of its names and its address.
type Block<'a> = (&'a str, &'a [(String, u32)]);

impl Builder {
    pub(super) fn registers(&mut self) {
        // Every chip has something to set.
        let plan = self.plan(8, Access::Both);
        self.single(plan);
        if self.chip.replies || !self.one_in(3) {
            let count = self.rng.usize(4..9);
            return self.groups(count);
        }
        self.pager();
        self.limit -= 32;
        self.groups(2);
        self.limit += 32;
        let start = self.cursor;
        for page in [0, self.rng.u8(1..4)] {
            (self.page, self.cursor) = (Some(page), start);
            self.groups(3);
        }
    }

    fn groups(&mut self, count: usize) {
        for _ in 0..count {
            if self.one_in(3) {
                self.cursor += self.rng.u32(1..3);
            }
            let (width, access) = (self.width(), self.access());
            match self.rng.u8(..12) {
                0 | 1 => self.array(width, access),
                2 => self.twin_arrays(access),
                3 => self.block(),
                4 => self.shared_layout(width, access),
                5 => self.one_address_for_two(width),
                6 => self.buffer(access),
                _ => {
                    let plan = self.plan(width, access);
                    self.single(plan);
                }
            }
        }
    }

    fn access(&mut self) -> Access {
        self.pick(&[
            Access::Both,
            Access::Both,
            Access::Both,
            Access::Read,
            Access::Write,
        ])
    }

    fn span(&self, width: u8) -> u32 {
        if self.chip.byte_addressed {
            u32::from(width / 8)
        } else {
            1
        }
    }

    /// Takes the next `count` addresses, if there is room.
    fn claim(&mut self, count: u32) -> Option<u32> {
        let first = self.cursor;
        (first + count <= self.limit).then(|| {
            self.cursor += count;
            first
        })
    }

    fn plan(&mut self, width: u8, access: Access) -> Plan {
        Plan {
            layout: self.layout(width, Role::Register(access)),
            shared: None,
            access,
            address: 0,
            repeat: None,
        }
    }

    fn repeat(&mut self, stride: u32) -> Repeat {
        let (count, named) = (self.pick(&[1, 2, 2, 3, 3]), self.rng.bool());
        let label = |index: usize| {
            if named {
                self.name()
            } else {
                index.to_string()
            }
        };
        let labels = (0..count).map(label).collect();
        Repeat {
            labels,
            named,
            stride,
        }
    }

    /// Declares a register or an array at the next free address, if there is room.
    fn single(&mut self, mut plan: Plan) {
        let span = self.span(plan.layout.width);
        if let Some(address) = self.claim(plan.repeat.as_ref().map_or(span, Repeat::extent)) {
            plan.address = address;
            self.declare(&plan, None);
        }
    }

    fn array(&mut self, width: u8, access: Access) {
        let mut plan = self.plan(width, access);
        let stride = self.span(width) + self.rng.u32(..2);
        plan.repeat = Some(self.repeat(stride));
        self.single(plan);
    }

    /// Two arrays whose elements alternate, with a field over each pair.
    fn twin_arrays(&mut self, access: Access) {
        let repeat = self.repeat(2);
        let Some(first) = self.claim(repeat.extent()) else {
            return;
        };
        let twins = [first, first + 1].map(|address| {
            let repeat = Some(repeat.clone());
            let plan = Plan {
                address,
                repeat,
                ..self.plan(8, access)
            };
            self.declare(&plan, None)
        });
        self.repeated_field(&twins, None);
    }

    fn block(&mut self) {
        let (mut plans, mut size) = (Vec::new(), 0);
        for index in 0..self.rng.usize(2..4) {
            let (width, access) = (self.pick(&[8, 8, 16]), self.access());
            let (mut plan, span) = (self.plan(width, access), self.span(width));
            plan.address = size;
            plan.repeat = (index == 2).then(|| self.repeat(span));
            size += plan.repeat.as_ref().map_or(span, Repeat::extent);
            plans.push(plan);
        }
        size += self.rng.u32(..2);
        let (name, repeat) = (self.name(), self.repeat(size));
        let Some(first) = self.claim(repeat.extent()) else {
            return;
        };
        let mut node = self.placed(first);
        repeat.write(&mut node);
        self.tree.at("blocks").set(&name, node);
        let element = |(label, index)| (format!("{name}_{label}_"), first + index * size);
        let elements: Vec<(String, u32)> = repeat.labels.iter().zip(0u32..).map(element).collect();
        let declare = |plan| self.declare(plan, Some((&name, &elements)));
        let members: Vec<Declaration> = plans.iter().map(declare).collect();
        let prefixes: Vec<&str> = elements.iter().map(|(prefix, _)| prefix.as_str()).collect();
        self.repeated_field(&members[..2], Some((&name, &prefixes)));
    }

    fn shared_layout(&mut self, width: u8, access: Access) {
        let mixed = self.rng.bool();
        let role = if mixed {
            Role::Plain
        } else {
            Role::Register(access)
        };
        let (name, layout) = (self.name(), self.layout(width, role));
        let node = Yaml::map()
            .with("width", width)
            .with("fields", layout.node.clone());
        let node = self.annotated(node);
        self.tree.at("layouts").set(&name, node);
        for _ in 0..2 {
            let plan = Plan {
                layout: layout.clone(),
                shared: Some(name.clone()),
                access: if mixed { self.access() } else { access },
                address: 0,
                repeat: self.one_in(4).then(|| self.repeat(self.span(width))),
            };
            self.single(plan);
        }
    }

    fn one_address_for_two(&mut self, width: u8) {
        let address = self.cursor;
        for access in [Access::Write, Access::Read] {
            self.cursor = address;
            let plan = self.plan(width, access);
            self.single(plan);
        }
    }

    fn buffer(&mut self, access: Access) {
        let access = if self.chip.replies {
            Access::Write
        } else {
            access
        };
        let Some(address) = self.claim(1) else { return };
        let (name, node) = (self.name(), self.placed(address));
        let node = node
            .with("access", access.keyword())
            .with("burst", self.rng.bool());
        self.tree.at("buffers").set(&name, node);
        self.chip.buffers.push(Buffer {
            name,
            address: address as u16,
            page: self.page,
            writable: access != Access::Read,
            readable: access != Access::Write,
        });
    }

    fn pager(&mut self) {
        let (name, lsb) = (self.name(), self.rng.u8(..7));
        let slices = vec![Slice {
            register: 0,
            msb: lsb + 1,
            lsb,
        }];
        let layout = Layout {
            width: 8,
            node: Yaml::map().with(&name, format!("{}:{lsb}", lsb + 1)),
            fields: vec![Field {
                name,
                write: slices.clone(),
                read: slices,
                meaning: Meaning {
                    width: 2,
                    ..Meaning::default()
                },
                ..Field::default()
            }],
            spare: Vec::new(),
        };
        let index = self.chip.fields.len();
        self.chip.page_select = Some(index);
        self.single(Plan {
            layout,
            shared: None,
            access: Access::Both,
            address: 0,
            repeat: None,
        });
        self.tree.set("page_select", &self.chip.fields[index].path);
    }

    /// A mapping with an address and the current page.
    fn placed(&mut self, address: u32) -> Yaml {
        let mut node = Yaml::map().with("address", Yaml::hex(address));
        if let Some(page) = self.page {
            node.set("page", page);
        }
        self.annotated(node)
    }

    /// Writes a register's mapping, and says whether the register is little-endian.
    fn describe(&mut self, plan: &Plan, declaration: &Declaration) -> bool {
        let mut node = match declaration.block {
            Some(_) => Yaml::map().with("address", plan.address),
            None => self.placed(plan.address),
        };
        node.set("access", plan.access.keyword());
        let little_endian = self.little_endian != self.one_in(4);
        if little_endian != self.little_endian {
            node.set("byte_order", byte_order(little_endian));
        }
        if plan.access == Access::Both && !self.chip.replies && self.one_in(8) {
            node.set("volatile", true);
        }
        if let Some(repeat) = &plan.repeat {
            repeat.write(&mut node);
        }
        *self.node(declaration) = match &plan.shared {
            Some(shared) => node.with("layout", shared),
            None => node
                .with("width", plan.layout.width)
                .with("fields", plan.layout.node.clone()),
        };
        little_endian
    }

    fn declare(&mut self, plan: &Plan, block: Option<Block<'_>>) -> Declaration {
        let mut declaration = Declaration {
            block: block.map(|(name, _)| name.to_owned()),
            name: self.name(),
            elements: Vec::new(),
        };
        let little_endian = self.describe(plan, &declaration);
        let name = &declaration.name;
        let qualified = block.map_or(name.clone(), |(block, _)| format!("{block}_{name}"));
        let suffixes: Vec<(String, u32)> = match &plan.repeat {
            Some(repeat) => {
                let element = |(label, index)| (format!("_{label}"), index * repeat.stride);
                repeat.labels.iter().zip(0u32..).map(element).collect()
            }
            None => vec![(String::new(), 0)],
        };
        let outside = [(String::new(), 0)];
        for (prefix, base) in block.map_or(&outside[..], |(_, elements)| elements) {
            for (suffix, step) in &suffixes {
                let repeated = block.is_some() || plan.repeat.is_some();
                let register = Register {
                    name: format!("{prefix}{name}{suffix}"),
                    declaration: qualified.clone(),
                    element: repeated.then_some(declaration.elements.len()),
                    layout: plan.shared.clone(),
                    address: (base + plan.address + step) as u16,
                    page: self.page,
                    width: plan.layout.width,
                    little_endian,
                    writable: plan.access != Access::Read,
                    readable: plan.access != Access::Write,
                    reset: None,
                };
                declaration.elements.push(self.chip.registers.len());
                self.record(register, &plan.layout);
            }
        }
        self.declarations.push(declaration.clone());
        declaration
    }

    fn record(&mut self, register: Register, layout: &Layout) {
        let index = self.chip.registers.len();
        let moved = |slices: &[Slice], present: bool| -> Vec<Slice> {
            let here = |slice: &Slice| Slice {
                register: index,
                ..*slice
            };
            slices.iter().filter(|_| present).map(here).collect()
        };
        for field in &layout.fields {
            self.chip.fields.push(Field {
                path: format!("{}.{}", register.name, field.name),
                holder: Some(index),
                image_name: self.chip.flat.then(|| field.name.clone()),
                write: moved(&field.write, register.writable),
                read: moved(&field.read, register.readable),
                ..field.clone()
            });
        }
        self.spare.extend(moved(&layout.spare, true));
        self.chip.registers.push(register);
    }
}
