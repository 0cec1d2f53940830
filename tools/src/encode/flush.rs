//! A shadow's checks and write plan, without a bus.

use std::collections::BTreeSet;

use regsmith_codegen::model::{Device, RegisterId, Side, Wide};
use regsmith_codegen::tables::{self, Tables};
use regsmith_core::bits::mark;
use regsmith_core::frame::{Target, Values};
use regsmith_core::limits::{self, Breach};
use regsmith_core::map::{Map, Pager, Rule, Step, Test, Variant};
use regsmith_core::plan::{Queue, Writes};

use super::{Transaction, Wire};
use crate::decode::Known;

/// One flush, ready to be checked and planned.
pub(super) struct Flush<'a> {
    map: Map<'a>,
    /// The write image, with 0 for unknown bits.
    image: Vec<u8>,
    known: Vec<u8>,
    pending: Vec<u8>,
    /// The registers that are sent again after a reset. No other may be, since it may be unknown.
    again: Vec<u8>,
}

impl<'a> Flush<'a> {
    /// The flush that writes the registers `sent` with their values in `registers`. With `all`, each
    /// follows a reset, as in a shadow. Otherwise a key that went before the reset is spent.
    pub fn new(
        device: &Device,
        tables: &Tables<'a>,
        registers: &[Known<Wide>],
        sent: &BTreeSet<RegisterId>,
        all: bool,
    ) -> Self {
        let set = || vec![0; tables.map.writes.len().div_ceil(8)];
        let (mut pending, mut again) = (set(), set());
        for (index, id) in device.write_image.registers.iter().enumerate() {
            let masks = device[*id].masks;
            let only_requests = masks.requests != 0 && masks.settings == 0;
            mark(&mut pending, index, sent.contains(id));
            mark(
                &mut again,
                index,
                sent.contains(id) && (all || !only_requests),
            );
        }
        let image = |bits: fn(Known<Wide>) -> Wide| {
            tables::bytes_by_id(device, Side::Write, |id| bits(registers[id.0]))
        };
        // A capture may have shown the other bits of the page register.
        let select = device.page_select.and_then(|id| device[id].write.first());
        let pager = tables.map.pager.zip(select).map(|(pager, slice)| Pager {
            base: (registers[slice.register.0].value & !slice.bits.mask()).low(),
            ..pager
        });
        Self {
            map: Map {
                pager,
                ..tables.map
            },
            image: image(|bits| bits.value),
            known: image(|bits| bits.mask),
            pending,
            again,
        }
    }

    /// Checks the codes and rules. Tests of unknown bits are left out, and so are the rules whose
    /// condition has one, so that nothing is judged on those zeros. `fault` words a refusal.
    pub fn check<E>(
        &self,
        variant: &Variant<'a>,
        fault: impl Fn(Breach<'_>) -> E,
    ) -> Result<(), E> {
        let is_known = |test: &Test<'_>| {
            let mut pieces = test.pieces.iter();
            pieces.all(|piece| piece.mask() & !self.known[usize::from(piece.offset)] == 0)
        };
        let known = |tests: &[Test<'a>]| Vec::from_iter(tests.iter().copied().filter(is_known));
        let rules = self
            .map
            .rules
            .iter()
            .filter(|rule| rule.when.iter().all(is_known));
        let demands: Vec<_> = rules.map(|rule| (rule, known(rule.require))).collect();
        let map = Map {
            limits: &known(self.map.limits),
            rules: &Vec::from_iter(
                demands
                    .iter()
                    .map(|(rule, require)| Rule { require, ..**rule }),
            ),
            ..self.map
        };
        let variant = Variant {
            limits: &known(variant.limits),
            ..*variant
        };
        limits::check(&map, &variant, (&self.image, 0), Some(&self.pending)).map_err(fault)
    }

    /// The transactions, in order.
    pub fn transactions(mut self, wire: Wire) -> Vec<Transaction> {
        let (map, protocol) = (&self.map, &wire.protocol);
        let (mut transactions, mut page) = (Vec::new(), None);
        let mut costs = vec![0; map.writes.len() + 1];
        let mut send = |target, data: &[u8]| transactions.extend(write(map, wire, target, data));
        let mut queue = Queue::new(&mut self.pending, &mut self.again, None, &mut costs);
        while let Some(run) = queue.next(map, map.bus(protocol), &self.image)
            && let Some(target) = run.target(map, Side::Write)
        {
            let bytes = run.bytes(map.writes);
            let window = &mut self.image[bytes.clone()];
            let mut writes = Writes::new(map, target, window, bytes.start as u16);
            while let Some((target, bytes)) = writes.next(map, window) {
                if let (Some(pager), Some(wanted)) =
                    (map.pager, target.page.filter(|_| target.page != page))
                {
                    let value = &mut [0; 8];
                    let (target, value) = pager.select(map, wanted, value);
                    send(target, value);
                }
                send(target, &window[bytes]);
                page = target.page.or(page).filter(|_| !writes.resets);
            }
            queue.confirm(run);
        }
        transactions
    }
}

/// The transactions that write `data` to `target`.
fn write(map: &Map<'_>, wire: Wire, target: Target, data: &[u8]) -> Vec<Transaction> {
    let framing = map.framing(&wire.protocol);
    if framing.frames.is_empty() {
        let room = &mut vec![0; usize::from(map.address_bytes) + data.len()];
        return vec![Transaction {
            sent: wire.protocol.write(map, target, data, room).to_vec(),
            ..Transaction::default()
        }];
    }
    let frame = framing.frame(target.frame, Side::Write);
    let values = Values::to(target, frame);
    let transaction = |step: &Step<'_>| {
        let exchange = framing.exchange(step, wire.address, [data.len(), 0]);
        let [sending, receiving] = exchange.lengths();
        let mut sent = vec![0; sending];
        exchange.put(Side::Write, &values, data, [&mut sent, &mut []]);
        Transaction {
            sent,
            read: wire.address.map_or(0, |_| receiving),
            wait: step.wait,
        }
    };
    frame.steps.iter().map(transaction).collect()
}
