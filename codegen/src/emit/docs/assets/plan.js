// The transactions that a shadow's flush sends. The browser tests hold this to the runtime's planner.

import { frameOf, isFramed } from "./frames.js";
import { Wire, span } from "./wire.js";

/** What a byte on the wire weighs against the choice of resending one. */
const ADDED = 1 << 14;

/**
 * The transactions that write the pending registers.
 * @param {Device} device
 * @param {Bus} bus
 * @param {number[]} image The write image, requests included.
 * @param {number[]} pending The indices of the registers to send, ascending.
 * @param {number[]} again Those that are sent after a reset.
 * @param {Set<Register>} forbidden The registers that may not fill a gap, for a code that they hold.
 */
export function flush(device, bus, image, pending, again, forbidden) {
  const wire = new Wire(device, bus, [...image]);
  /** @type {(slot: number) => number} */
  const foremost = (slot) => {
    const pair = device.order.find(([before, after]) => after === slot && pending.includes(before));
    return pair ? foremost(pair[0]) : slot;
  };
  // A register that asks for a reset goes first and alone, after those that must precede it.
  for (const request of device.requests) {
    while (request.resets && wire.asked(request)) {
      const own = foremost(request.slot);
      const asked = wire.askedOf(own);
      const left = asked.some(({ resets }) => resets) ? again : pending;
      wire.writeRun(own, own);
      pending = left.filter((slot) => slot !== own || asked.some(({ resetsItself }) => resetsItself));
    }
  }
  for (const chain of chains(wire, inOrder(device, pending), forbidden)) {
    for (const [first, last] of cut(wire, chain)) {
      wire.writeRun(first, last);
    }
  }
  return wire.transactions;
}

/**
 * The pending registers by address, each held back until those that must precede it have gone.
 * @param {Device} device
 * @param {number[]} pending
 */
function inOrder(device, pending) {
  const slots = device.spaces[0].registers;
  const earlier = slots.map(() => /** @type {number[]} */ ([]));
  device.order.forEach(([before, after]) => earlier[after].push(before));
  const lastOnes = pending.filter((slot) => slots[slot].last);
  const waiting = new Set([...pending.filter((slot) => !slots[slot].last), ...lastOnes]);
  const ready = () => {
    for (const slot of waiting) {
      if (!earlier[slot].some((before) => waiting.has(before))) {
        return slot;
      }
    }
    return undefined;
  };
  const sequence = [];
  for (let slot = ready(); slot !== undefined; slot = ready()) {
    waiting.delete(slot);
    sequence.push(slot);
  }
  return sequence;
}

/**
 * Parts `sequence` wherever one burst may not, or for fewer bytes should not, go on.
 * @param {Wire} wire
 * @param {number[]} sequence
 * @param {Set<Register>} forbidden
 */
function chains(wire, sequence, forbidden) {
  const { device, bus, slots } = wire;
  const places = new Map(sequence.map((slot, place) => [slot, place]));
  const end = (/** @type {Register} */ register) => register.address + span(device, register);
  const rank = (/** @type {number} */ slot) => Number(slots[slot].last ?? false);

  /**
   * Whether a burst runs from a register straight into the next.
   * @param {number} slot
   */
  const flowsOn = (slot) => {
    const [here, next, range] = [slots[slot], slots[slot + 1], bus.bursts];
    const shared = !isFramed(bus) || (here.frame === next.frame && frameOf(bus, here).bursts);
    const adjacent = here.page === next.page && end(here) === next.address;
    const [wrap] = bus.wraps;
    const wraps = wrap > 0 && Math.floor(here.address / wrap) !== Math.floor(next.address / wrap);
    const locked = device.ties.keys.some((key) => key.locked === slot || key.locked === slot + 1);
    return (
      range !== null && shared && adjacent && !wraps && !locked && here.address >= range[0] && end(next) <= range[1] + 1
    );
  };

  /**
   * Whether the register at a place in the sequence can follow in the same burst.
   * @param {number} place
   */
  const follows = (place) => {
    const [from, to] = [sequence[place - 1], sequence[place]];
    // No longer gap can pay for the transaction that it saves.
    const longestGap = isFramed(bus) ? 2 * wire.cost(from, 1) : wire.cost(from, 0) - 1;
    if (to < from || wire.length(from, to) - slots[from].size - slots[to].size > longestGap) {
      return false;
    }
    const waits = (/** @type {number} */ slot) => (places.get(slot) ?? -1) >= place;
    const gone = (/** @type {number} */ slot) => places.has(slot) && !waits(slot);
    const fillsGap = (/** @type {number} */ slot) =>
      !slots[slot].noBridge &&
      !forbidden.has(slots[slot]) &&
      rank(from) <= rank(slot) &&
      rank(slot) <= rank(to) &&
      !waits(slot) &&
      !device.order.some(([before, after]) => (after === slot && waits(before)) || (before === slot && gone(after)));
    const gap = Array.from({ length: to - from - 1 }, (_, at) => from + 1 + at);
    const ends = wire.askedOf(from).some(({ edge, wait }) => edge || wait > 0);
    return [from, ...gap].every(flowsOn) && gap.every(fillsGap) && !ends;
  };

  /** @type {number[][]} */
  const parts = [];
  sequence.forEach((slot, place) => {
    if (place > 0 && follows(place)) {
      parts[parts.length - 1].push(slot);
    } else {
      parts.push([slot]);
    }
  });
  return parts;
}

/**
 * The first and the last register of each burst in a chain: the fewest bytes, then the fewest resent
 * ones, then the longest first burst.
 * @param {Wire} wire
 * @param {number[]} chain
 */
function cut(wire, chain) {
  const limit = wire.bus.maxBurst ?? Infinity;
  // Where a frame's cost is no plain sum, a chain may be cheaper in parts even if it fits.
  if (!isFramed(wire.bus) && wire.length(chain[0], chain[chain.length - 1]) <= limit) {
    return [[chain[0], chain[chain.length - 1]]];
  }
  // For each place, the least cost of everything from there on, and where its first burst ends.
  const costs = [...chain.map(() => Infinity), 0];
  const ends = [...chain.keys()];
  for (let first = chain.length - 1; first >= 0; first--) {
    let wanted = 0;
    for (let last = first; last < chain.length; last++) {
      const length = wire.length(chain[first], chain[last]);
      if (last > first && length > limit) {
        break;
      }
      wanted += wire.slots[chain[last]].size;
      const cost = ADDED * wire.cost(chain[first], length) + (length - wanted) + costs[last + 1];
      if (cost <= costs[first]) {
        [costs[first], ends[first]] = [cost, last];
      }
    }
  }
  const bursts = [];
  for (let first = 0; first < chain.length; first = ends[first] + 1) {
    bursts.push([chain[first], chain[ends[first]]]);
  }
  return bursts;
}
