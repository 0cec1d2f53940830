//! A shadow that cannot read the chip, and knows only some of its bits.

use std::collections::BTreeSet;

use regsmith_codegen::model::{
    Action, Device, FieldId, Masks, Procedure, RegisterId, Resets, Side, Term, Wide,
};
use regsmith_codegen::tables::{Act, Arena, Extent, Tables};
use regsmith_core::bits::{contains, mark};
use regsmith_core::image::asked_reset;
use regsmith_core::map::Variant;
use regsmith_core::plan::Queue;
use regsmith_core::quirks;

use super::layers::Layers;
use super::port::{Port, UnknownPager};
use super::settings::{Settable, Settings};
use super::{Plan, Scope, Wire, limits};
use crate::Result;
use crate::decode::Known;

type Registers = BTreeSet<RegisterId>;

struct Shadow<'a> {
    device: &'a Device,
    layers: Layers<'a>,
    variant: Variant<'a>,
    port: Port<'a>,
    /// Whether every register follows a reset, as in a driver. Otherwise only the named ones do.
    restores: bool,
    pending: Vec<u8>,
    touched: Vec<u8>,
    /// The registers that the user or a step has set.
    named: Registers,
    /// Those that must go out, so that their values must be known.
    demanded: Registers,
    sent: Registers,
}

impl Layers<'_> {
    /// Plans the writes of the registers of `settings`, and of what else is in `scope`.
    pub fn plan(self, settings: &Settings<'_>, scope: Scope<'_>, wire: Wire) -> Result<Plan> {
        let (model, arena) = (self.model, Arena::new());
        let tables = Tables::new(model, &arena);
        let mut variants = model.variants.iter().zip(&tables.variants);
        let variant =
            variants.find(|(own, _)| self.variant.is_some_and(|it| std::ptr::eq(*own, it)));
        let mut shadow = Shadow {
            device: model,
            variant: variant.map_or(Variant::EMPTY, |(_, row)| *row),
            port: Port {
                map: tables.map,
                wire,
                plan: Plan::default(),
                page: None,
                beside_page: self.beside_page(),
                has_selected: false,
            },
            layers: self,
            restores: scope.all || scope.procedure.is_some(),
            pending: vec![0; tables.map.writes.len().div_ceil(8)],
            touched: vec![0; tables.map.quirks().touched()],
            named: Registers::new(),
            demanded: Registers::new(),
            sent: Registers::new(),
        };
        shadow.stage(settings, scope.procedure)?;
        if scope.all {
            shadow.demand_all();
        }
        match scope.procedure {
            Some(procedure) => shadow.run(procedure, &tables, &arena)?,
            None => shadow.flush(false)?,
        }
        shadow.finish(scope)
    }
}

impl Shadow<'_> {
    /// The set that has a bit for each of `registers`.
    fn slots(&self, registers: impl Fn(RegisterId) -> bool) -> Vec<u8> {
        let mut set = vec![0; self.pending.len()];
        for (index, id) in self.device.write_image.registers.iter().enumerate() {
            mark(&mut set, index, registers(*id));
        }
        set
    }

    fn registers(&self, set: &[u8]) -> Registers {
        let all = self.device.write_image.registers.iter().enumerate();
        let members = all.filter(|(index, _)| contains(set, *index));
        members.map(|(_, id)| *id).collect()
    }

    /// The registers that a flush sends if `registers` are pending.
    fn due(&self, registers: &Registers) -> Registers {
        let mut set = self.slots(|id| registers.contains(&id));
        let image = self.layers.image(|bits| bits.value);
        quirks::due(&self.port.map, (&image, &self.touched), &mut set);
        self.registers(&set)
    }

    fn demand(&mut self, registers: Registers) {
        let mut pending = self.registers(&self.pending);
        pending.extend(&registers);
        self.pending = self.slots(|id| pending.contains(&id));
        self.demanded.extend(registers);
    }

    /// Makes every register pending. A value is needed neither for a view that does not exist, nor for a
    /// register that the chip loads by itself.
    fn demand_all(&mut self) {
        let all = Registers::from_iter(self.device.write_image.registers.iter().copied());
        let mut needed = self.due(&all);
        needed.retain(|id| self.device[*id].reset_by.is_none());
        self.demand(needed);
        self.pending.fill(0xFF);
    }

    /// Takes note that the caller has set `registers`.
    fn touch(&mut self, registers: &Registers) {
        let (map, image) = (&self.port.map, self.layers.image(|bits| bits.value));
        let mut change = vec![0; self.touched.len()];
        let offsets = registers
            .iter()
            .filter_map(|id| self.device[*id].write_offset);
        offsets.for_each(|offset| quirks::touch(map, &mut change, offset, 0));
        let (old, new) = ((&*image, &*self.touched), (&*image, &mut *change));
        quirks::inherit(map, old, new, &mut self.pending);
        self.touched = change;
        self.named.extend(registers);
    }

    fn stage(&mut self, settings: &Settings<'_>, procedure: Option<&Procedure>) -> Result<()> {
        let device = self.device;
        self.layers.force();
        for (target, code) in settings.codes() {
            self.layers.set(target, code);
        }
        let named = Registers::from_iter(settings.targets().flat_map(|it| it.registers(device)));
        let image = self.layers.image(|bits| bits.value);
        if !self.restores && asked_reset(&self.port.map, &image).is_some() {
            // Rules, views and scales go by what the registers that are not sent hold after the reset.
            self.layers.reset_all_but(&(&self.due(&named) | &named));
        }
        let sets = |field: FieldId| {
            let steps = procedure.iter().flat_map(|it| &it.steps);
            let terms = steps.flat_map(|step| match &step.action {
                Action::Set(terms) => &terms[..],
                _ => &[],
            });
            let last = terms.rev().find(|term| term.field == Some(field));
            last.and_then(|term| term.codes.first())
        };
        for (target, chooser) in settings.open() {
            let by = sets(chooser).or_else(|| self.layers.chosen(chooser));
            let taken = settings.close(target, by)?;
            self.layers.set(target, taken.code);
            self.port.plan.notes.extend(taken.note);
        }
        self.layers.refuse_absent(settings.targets())?;
        self.touch(&named);
        self.demand(named);
        Ok(())
    }

    fn run(&mut self, procedure: &Procedure, tables: &Tables<'_>, arena: &Arena) -> Result<()> {
        let acts = Tables::acts(self.device, arena, procedure);
        for (index, act) in acts.iter().enumerate() {
            // The flush that may end a procedure counts to its last step.
            let index = index.min(procedure.steps.len() - 1);
            let done = self.act(act, &procedure.steps[index].action, tables);
            done.map_err(|fault| format!("{}, step {}: {fault}", procedure.name, index + 1))?;
        }
        Ok(())
    }

    fn act(&mut self, act: &Act<'_>, action: &Action, tables: &Tables<'_>) -> Result<()> {
        match act {
            Act::Set { holds, .. } => {
                if let Action::Set(terms) = action {
                    self.set(terms)?;
                }
                self.flush(*holds)?;
            }
            Act::Send(slots) => {
                let registers = &self.device.write_image.registers;
                self.demand(slots.iter().map(|it| registers[usize::from(*it)]).collect());
                self.flush(false)?;
            }
            Act::Restore => {
                self.demand_all();
                self.port.page = None;
                self.flush(false)?;
            }
            Act::Wait(micros) => self.port.pause(*micros),
            Act::Expect(check) | Act::Until(check) => {
                self.vouch_for_pager();
                let done = self.port.check(self.device, action, check);
                done.map_err(|UnknownPager| self.layers.pager_fault())?;
            }
            Act::Command(index, input) => {
                let opcode = &tables.commands[*index];
                self.port.command(opcode, input);
                if opcode.resets {
                    let mut image = self.layers.image(|bits| bits.value);
                    let state = (&mut *image, &mut *self.touched);
                    quirks::reload(&self.port.map, state, None, &mut self.pending);
                    self.pending.fill(0xFF);
                    self.take_reloads(&image);
                    self.port.beside_page = self.layers.beside_page_after_reset();
                }
            }
        }
        Ok(())
    }

    /// Stages a step's `terms`. A register that they do not change is sent too, unless the chip is known
    /// to hold it from an earlier step.
    fn set(&mut self, terms: &[Term]) -> Result<()> {
        let device = self.device;
        let target = |term: &Term| match term.field {
            Some(field) => Some(Settable::Field(field)),
            None => Some(Settable::Register(term.slices.first()?.register)),
        };
        let targets = || terms.iter().filter_map(target);
        let named = Registers::from_iter(targets().flat_map(|it| it.registers(device)));
        let before = Vec::from_iter(named.iter().map(|id| (*id, self.layers.registers[id.0])));
        for (target, code) in terms
            .iter()
            .filter_map(|it| target(it).zip(it.codes.first()))
        {
            self.layers.set(target, code.into());
        }
        self.layers.refuse_absent(targets())?;
        self.touch(&named);
        let needed = before.into_iter().filter(|(id, old)| {
            *old != self.layers.registers[id.0] || device[*id].volatile || !self.sent.contains(id)
        });
        self.demand(needed.map(|(id, _)| id).collect());
        Ok(())
    }

    /// Takes over from `image` what a reset has loaded into the registers that nobody has set.
    fn take_reloads(&mut self, image: &[u8]) {
        let (device, mut loaded) = (self.device, self.slots(|_| true));
        quirks::drop_dormant(&self.port.map, (image, &self.touched), &mut loaded);
        for (index, id) in device.write_image.registers.iter().enumerate() {
            if device[*id].reset_by.is_some()
                && !self.named.contains(id)
                && let Some(extent) = Extent::of(device, *id, Side::Write)
            {
                self.layers.registers[id.0] = match contains(&loaded, index) {
                    true => Known::new(Wide::ones(device[*id].width), extent.load(image)),
                    false => Known::default(),
                };
            }
        }
    }

    /// Where it is not known what the chip holds beside the page, the settings may say what it is to hold.
    fn vouch_for_pager(&mut self) {
        self.port.beside_page = self.port.beside_page.or(self.layers.beside_page());
    }

    /// Sends what is pending. With `hold`, a reset is the last.
    fn flush(&mut self, hold: bool) -> Result<()> {
        let (device, map) = (self.device, self.port.map);
        let mut wanted = self.registers(&self.pending);
        wanted.retain(|id| self.demanded.contains(id) || self.layers.is_known(*id));
        let mut image = self.layers.image(|bits| bits.value);
        let (mut pending, mut again) =
            (self.slots(|id| wanted.contains(&id)), self.slots(|_| true));
        quirks::begin_flush(
            &map,
            (&mut image, &mut self.touched),
            &mut pending,
            &mut again,
        );
        match asked_reset(&map, &image) {
            Some(_) => self.take_reloads(&image),
            None => again.fill(0),
        }
        let (mut due, mut resent) = (self.registers(&pending), self.registers(&again));
        if self.restores {
            resent.retain(|id| due.contains(id) || self.layers.is_known(*id));
        } else {
            due = self.due(&wanted);
            // A request that went before the reset is spent.
            let is_spent = |masks: &Masks| masks.requests != 0 && masks.settings == 0;
            resent.retain(|id| due.contains(id) && !is_spent(&device[*id].masks));
        }
        let going = &due | &resent;
        self.layers.refuse_unknown(&going)?;
        limits::check(
            (&map, &self.variant),
            (&image, &self.layers.image(|bits| bits.mask)),
            &self.slots(|id| going.contains(&id)),
            |breach| self.layers.explain(breach),
        )?;
        let [mut pending, mut again] = [due, resent].map(|it| self.slots(|id| it.contains(&id)));
        let mut costs = vec![0; map.writes.len() + 1];
        let queue = Queue::new(&mut pending, &mut again, None, &mut costs);
        let done = self.send(queue, &mut image, hold);
        done.map_err(|UnknownPager| self.layers.pager_fault())?;
        quirks::end_flush(&map, &mut self.touched, &mut pending);
        self.pending = pending;
        self.layers.drop_requests();
        Ok(())
    }

    fn send(
        &mut self,
        mut queue: Queue<'_>,
        image: &mut [u8],
        hold: bool,
    ) -> std::result::Result<(), UnknownPager> {
        let (map, protocol) = (self.port.map, self.port.wire.protocol);
        while let Some(run) = queue.next(&map, map.bus(&protocol), image)
            && let Some(target) = run.target(&map, Side::Write)
        {
            let bytes = run.bytes(map.writes);
            self.vouch_for_pager();
            (self.port).write(target, &mut image[bytes.clone()], bytes.start as u16)?;
            (self.sent).extend(&self.device.write_image.registers[run.indices()]);
            queue.confirm(run);
            if queue.resets != Resets::Nothing {
                self.port.beside_page = self.layers.beside_page_after_reset();
                if hold && asked_reset(&map, image).is_none() {
                    break;
                }
            } else if run.indices().contains(&map.quirks().page_slot.into()) {
                self.port.beside_page = self.layers.beside_page();
            }
        }
        Ok(())
    }

    fn finish(self, scope: Scope<'_>) -> Result<Plan> {
        let (layers, mut plan, mut sent) = (self.layers, self.port.plan, self.sent);
        if plan.writes.is_empty() {
            let cause = match scope.procedure {
                Some(_) => "the procedure sends nothing",
                None if scope.all => "the chip has no writable register",
                None => "the settings name no field",
            };
            return Err(format!("there is nothing to write: {cause}"));
        }
        let unsent = self
            .named
            .difference(&sent)
            .map(|id| &*self.device[*id].name);
        let unsent = Vec::from_iter(unsent).join("`, `");
        plan.warnings.extend(layers.open_rules(&sent));
        plan.warnings.extend((!unsent.is_empty()).then(|| {
            format!("no step of the procedure sends `{unsent}`, so those settings are not written")
        }));
        let stale = layers.stale(sent.difference(&self.named), scope.all);
        sent.extend(layers.shared_pager().filter(|_| self.port.has_selected));
        plan.warnings.extend(layers.unshown(&sent));
        plan.warnings.extend(stale);
        Ok(plan)
    }
}
