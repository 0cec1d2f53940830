// Finds the frames in pasted transactions.

import { BadEntry, hex } from "./bits.js";
import { Exchange, frameOf } from "./frames.js";

/** @type {Record<Space["key"], string>} */
const ELSEWHERE = {
  w: "a write; paste it under “Write”",
  r: "a read; paste it under “Read”",
  i: "a command; paste it under “Command input”",
  o: "a command; paste it under “Command output”",
};

/** The words that carry data. */
const DATA = ["data", "checked", "big", "little"];

/**
 * How far the transactions are the steps of a frame, by their lengths and by what the host sent.
 * @param {Seen[]} seen
 * @param {Step[]} steps
 * @param {number[]} sizes
 */
function follow(seen, steps, sizes) {
  /** @type {Values} */
  const values = { address: 0, known: 0, burst: undefined, data: sizes.map((size) => Array(size).fill(0)) };
  const exchanges = [];
  for (const [at, { bus, sent, reads }] of seen.slice(0, steps.length).entries()) {
    const exchange = new Exchange(bus, steps[at], sizes);
    const fits = exchange.lengths[0] === sent.length && (bus.address === null || exchange.lengths[1] === reads);
    const next = structuredClone(values);
    if (bus !== seen[0].bus || !fits || !exchange.take(0, sent, next)) {
      break;
    }
    Object.assign(values, next);
    exchanges.push(exchange);
  }
  return { values, exchanges };
}

/**
 * Each way in which the transactions start a frame of one of `registers`, the best first.
 * @param {Seen[]} seen
 * @param {Register[]} registers
 * @param {number} side 1 for reads.
 * @param {Finder} find
 */
function readings(seen, registers, side, find) {
  const found = [];
  for (const index of new Set(registers.map(({ frame }) => frame))) {
    const users = registers.filter(({ frame }) => frame === index);
    const frame = frameOf(seen[0].bus, users[0], side);
    const steps = frame.steps.filter(({ send, receive }) => send.length + receive.length > 0);
    const elastic = steps.some((step) =>
      (side ? step.receive : step.send).some(([kind]) => kind === "data" || kind === "checked"),
    );
    const longest = Math.max(...seen.slice(0, steps.length).flatMap(({ sent, reads }) => [sent.length, reads]), 0);
    const open = Array.from({ length: elastic ? longest : 0 }, (_, at) => at + 1);
    for (const size of frame.command ? [0] : new Set([...users.map(({ size }) => size), ...open])) {
      const { values, exchanges } = follow(seen, steps, frame.command ?? (side ? [0, size] : [size, 0]));
      const reached = (/** @type {Register} */ it) =>
        users.includes(it) && ((it.address ^ values.address) & values.known) === 0;
      // Of registers that overlap, the size tells which is meant.
      const sized = (/** @type {Register} */ it) => reached(it) && Boolean(it.overlaps) && it.size === size;
      const register = exchanges.length > 0 ? (find(users, sized) ?? find(users, reached)) : undefined;
      const exact = frame.command !== null || size === register?.size;
      if (register && (exact || (elastic && size > register.size))) {
        const whole = exchanges.length === steps.length;
        found.push({ register, frame, steps, values, exchanges, whole, rank: 2 * Number(whole) + Number(exact) });
      }
    }
  }
  return found.sort((a, b) => b.rank - a.rank);
}

/**
 * Refuses a host that sends its next request in the step that brings a late answer. That request would be lost.
 * @param {Device} device
 * @param {Seen[]} seen
 * @param {ReturnType<typeof readings>[number]} reading
 */
function refuseOverlap(device, seen, { register, steps, values, exchanges }) {
  const at = steps.findIndex(({ receive }) => receive.some(([kind]) => DATA.includes(kind)));
  if (at < 1 || at > exchanges.length || seen[at]?.bus.address !== null) {
    return;
  }
  const { line, sent } = seen[at];
  const own = exchanges[at]?.put(register.address, values.burst ?? false, values.data[0]);
  const isFiller = own && sent.every((byte, place) => byte === own[place] || byte === 0xff);
  if (!isFiller && device.spaces.some((space) => anywhere([seen[at]], space))) {
    throw new BadEntry(
      `line ${line} sends the next request while ${register.name} answers; the calculator cannot follow that, so give it to regsmith decode`,
    );
  }
}

/**
 * The best way in which the transactions start a frame of a space, on any page.
 * @param {Seen[]} seen
 * @param {Space} space
 */
function anywhere(seen, space) {
  return readings(seen, space.registers, Number(space.key === "r"), (all, test) => all.find(test)).at(0);
}

/**
 * Refuses a wrong check value, and takes the chip's answer into `values`.
 * @param {Exchange} exchange
 * @param {Seen} seen
 * @param {Values} values
 * @param {boolean} needed Whether data that the chip sends is wanted.
 */
function verify(exchange, { line, sent, received }, values, needed) {
  const answer = exchange.lines[1];
  const answers = received.length > 0 || (needed && answer.some(({ kind }) => kind === "data"));
  const wanted = Math.ceil(answer.length / 8);
  if (answers && received.length < wanted) {
    const form = exchange.chip === null ? "MISO" : `r${wanted}`;
    throw new BadEntry(`line ${line} needs the ${wanted} bytes that the chip sent, after “${form}”`);
  }
  for (const side of answers ? [0, 1] : [0]) {
    const wrong = exchange.checks(side, [sent, received]).find((check) => check.found !== check.wanted);
    if (wrong) {
      const show = (/** @type {number} */ value) => `0x${hex(value, Math.ceil(exchange.crc.width / 8))}`;
      const place = `byte ${((wrong.end - exchange.crc.width + 1) >> 3) + 1} of what is ${side ? "received" : "sent"}`;
      throw new BadEntry(
        `line ${line} has a wrong check value in ${place}: it is ${show(wrong.found)}, and should be ${show(wrong.wanted)}`,
      );
    }
  }
  if (answers && !exchange.take(1, received, values)) {
    throw new BadEntry(`in line ${line}, the chip’s answer has a wrong constant or another address`);
  }
}

/**
 * Takes one frame off the front of `seen`: one of the sheet on show, or a write that selects a page.
 * @param {State} state
 * @param {Seen[]} seen
 * @param {Finder} find
 * @param {Set<string>} left Gains what the frame has beside the sheet's bytes.
 */
export function takeFrame({ device, sheet }, seen, find, left) {
  const pager = device.pager && "wr".includes(sheet.key) ? [device.pager.register] : [];
  const own = readings(seen, sheet.registers, Number(sheet.key === "r"), find);
  const [best] = [...readings(seen, pager, 0, find).filter(({ whole }) => whole), ...own];
  const { line } = seen[0];
  if (best) {
    refuseOverlap(device, seen, best);
  }
  if (!best?.whole) {
    const other = device.spaces.find((space) => anywhere(seen, space)?.whole);
    if (other && other.key !== sheet.key) {
      throw new BadEntry(`line ${line} is ${ELSEWHERE[other.key]}`);
    }
    throw new BadEntry(
      best
        ? `line ${line} starts a frame of ${best.register.name}, but its step ${best.exchanges.length + 1} does not follow`
        : `line ${line} is no frame of a register or a command; compare it with the frames under “Bus”. For a buffer, use regsmith decode`,
    );
  }
  const { register, frame, values, exchanges } = best;
  const side = Number(!sheet.outgoing && !pager.includes(register));
  seen.splice(0, exchanges.length).forEach((step, at) => {
    verify(exchanges[at], step, values, side === 1);
    const has = (/** @type {Bit["kind"]} */ wanted) =>
      step.received.length > 0 && exchanges[at].lines[1].some(({ kind }) => kind === wanted);
    if (has("status")) {
      left.add("the status bits");
    }
    if (side === 0 && has("data")) {
      left.add(`the output of ${register.name}`);
    }
  });
  if (side === 1 && values.data[0].length > 0) {
    left.add(`the input of ${register.name}`);
  }
  return { register, frame, side, values };
}
