// Views, keys, latches and reset values that depend on a field, as core/src/quirks.rs has them.

import { admits, bytesOf, gather, askedBits, passes } from "./bits.js";

/**
 * The code of a field that chooses a view or a curve on `sheet`. For what comes from the chip, a reading
 * counts if it was entered, and else the setting under “Write”.
 * @param {State} state
 * @param {Sheet} sheet
 * @param {Chooser} chooser
 */
function chosenCode({ sheets }, sheet, { pieces, read }) {
  const [written, readings] = sheets.map((other) => (other.key === sheet.key ? sheet : other));
  const isRead = read.length > 0 && read.every(([at]) => readings.given.has(readings.owners[at]));
  if (isRead && (!sheet.outgoing || pieces.length === 0)) {
    return gather(readings.image, read);
  }
  return pieces.length > 0 ? gather(written.image, pieces) : undefined;
}

/**
 * Whether a register or a field exists, or may for all that is known.
 * @param {State} state
 * @param {Sheet} sheet
 * @param {Register | Field} item
 * @param {View} [assumed] A condition that is taken to hold.
 */
export function exists(state, sheet, { view }, assumed) {
  return (view?.tests ?? []).every((test) => {
    const given = assumed?.tests.find(({ field }) => field === test.field);
    const code = chosenCode(state, sheet, test);
    const stands = !given || (code !== undefined && admits(given.codes, code));
    const counted = stands ? code : BigInt(given.codes[0][1]);
    return counted === undefined || admits(test.codes, counted);
  });
}

/**
 * A field's scale with the curve that holds just now, if there is one.
 * @param {State} state
 * @param {Field} field
 * @returns {ChosenScale | undefined}
 */
export function scaleOf(state, { kind, by }) {
  const { scale } = state.device.kinds[kind];
  const code = by && chosenCode(state, state.sheet, by);
  const chosen = scale?.cases.find(({ codes }) => !by || (code !== undefined && admits(codes, code)));
  return scale && chosen ? { ...scale, ...chosen } : undefined;
}

/**
 * The write image without the requests of the views that do not exist.
 * @param {State} state
 */
function liveImage(state) {
  const [sheet] = state.sheets;
  const image = [...sheet.image];
  for (const request of state.device.requests.filter(({ slot }) => !exists(state, sheet, sheet.registers[slot]))) {
    image[request.offset] ^= askedBits(image, request);
  }
  return image;
}

/**
 * The slot that the first reset asked for spares: null for none, and undefined without a reset.
 * @param {State} state
 */
export function sparedSlot(state) {
  const image = liveImage(state);
  const resets = state.device.requests.filter((request) => request.resets && askedBits(image, request));
  const slot = resets.at(0)?.slot;
  return resets.some((request) => request.slot === slot && request.resetsItself) ? null : slot;
}

/**
 * What the user's resets do to each register whose reset value depends on a field, and which they have not
 * set: it takes these bytes, or with null it is left to the chip.
 * @param {State} state
 */
export function reloaded(state) {
  const [{ device, variant, everything }, [sheet], spared] = [state, state.sheets, sparedSlot(state)];
  /** @type {Map<Register, number[] | null>} */
  const loads = new Map();
  for (const { slot, by, cases } of device.ties.reloads) {
    const register = sheet.registers[slot];
    const forces = (/** @type {Patch} */ [at, mask, value]) =>
      sheet.owners[at] === register && (sheet.start[at] & mask) !== value;
    const isReset = spared !== undefined && spared !== slot;
    if (sheet.given.has(register) || variant?.forced.some(forces)) {
      continue;
    } else if (isReset && by !== null && spared === by) {
      loads.set(register, cases.find(([test]) => passes(sheet.image, test))?.[1] ?? null);
    } else if (isReset || (!everything && register.noReset)) {
      loads.set(register, register.noReset ? null : bytesOf(sheet.start, register));
    }
  }
  return loads;
}

/**
 * The write image as a flush sends it.
 * @param {State} state
 */
export function sentImage(state) {
  const image = liveImage(state);
  reloaded(state).forEach((bytes, { offset }) => image.splice(offset, bytes?.length ?? 0, ...(bytes ?? [])));
  return image;
}

/**
 * The write slots that a flush can send: no key, no view that does not exist, and nothing that is left to the chip.
 * @param {State} state
 */
export function awakeSlots(state) {
  const [sheet] = state.sheets;
  const [keys, loads] = [new Set(state.device.ties.keys.map(({ slot }) => slot)), reloaded(state)];
  const isAwake = (/** @type {Register} */ register) => exists(state, sheet, register) && loads.get(register) !== null;
  return [...sheet.registers.keys()].filter((slot) => !keys.has(slot) && isAwake(sheet.registers[slot]));
}

/**
 * The slots that a flush sends if `pending` is pending, ascending.
 * @param {State} state
 * @param {number[]} pending
 */
export function dueSlots(state, pending) {
  const [[sheet], due, loads] = [state.sheets, new Set(pending), reloaded(state)];
  sheet.registers.forEach((register, slot) => loads.has(register) && due.add(slot));
  for (const [first, second] of state.device.ties.follows) {
    if (due.has(first) && exists(state, sheet, sheet.registers[first])) {
      due.add(second);
    }
  }
  return awakeSlots(state).filter((slot) => due.has(slot));
}
