// What the user has chosen, what is wrong with it, and its form in the URL.

import { BadEntry, admits, differs, gather, hex, parseString, passes, scatter, trimmed, whole } from "./bits.js";
import { isDefined, showCode } from "./numbers.js";
import { awakeSlots, dueSlots, exists, sparedSlot } from "./ties.js";

/** The parameters of the URL that are the calculator's. mdBook's search has others. */
const PARAMETER = /^(?:[wrio]\..*|show|bus|variant|send)$/;

/**
 * @param {Device} device
 * @returns {State}
 */
export function newState(device) {
  const sheets = device.spaces.map((space) => {
    /** @type {Register[]} */
    const owners = [];
    space.registers.forEach((register) => whole(register).forEach(([at]) => (owners[at] = register)));
    const outgoing = space.key === "w" || space.key === "i";
    // Where no reset value says otherwise, a field starts from 0, or else from a code that it may hold.
    const start = [...space.start];
    const fields = [...space.fields].sort((a, b) => (a.view?.tests.length ?? 0) - (b.view?.tests.length ?? 0));
    for (const { kind, pieces, view } of outgoing ? fields : []) {
      if (view && !view.tests.every((test) => passes(start, test))) {
        continue;
      }
      const { allowed } = device.kinds[kind];
      const open = space.key === "i" || pieces.every(([at]) => owners[at].noReset);
      const isRequest = pieces.some(([at, , lsb]) =>
        device.requests.some((r) => r.offset === at && (r.mask >> lsb) & 1),
      );
      if (open && !(isRequest && space.key === "w") && allowed.length > 0 && !admits(allowed, gather(start, pieces))) {
        scatter(start, pieces, BigInt(allowed[0][1]));
      }
    }
    return { ...space, start, outgoing, image: [...start], owners, given: new Set(), entered: new Set() };
  });
  const sheet = sheets.find(({ registers }) => registers.length > 0) ?? sheets[0];
  return { device, sheets, sheet, bus: device.buses[0], variant: undefined, everything: false };
}

/**
 * What a sheet holds before the user enters anything.
 * @param {State} state
 * @param {Sheet} sheet
 */
export function startOf(state, sheet) {
  const image = [...sheet.start];
  for (const [offset, mask, value] of (sheet.key === "w" && state.variant?.forced) || []) {
    image[offset] = (image[offset] & ~mask) | value;
  }
  return image;
}

/**
 * Frees the bits that the last variant forced, and lays those of the new one over the write image.
 * @param {State} state
 * @param {Variant | undefined} variant
 */
export function chooseVariant(state, variant) {
  const [sheet] = state.sheets;
  const patches = [...(state.variant?.forced ?? []), ...(variant?.forced ?? [])];
  state.variant = variant;
  const start = startOf(state, sheet);
  for (const [offset, mask] of patches) {
    sheet.image[offset] = (sheet.image[offset] & ~mask) | (start[offset] & mask);
  }
}

/**
 * Sets a register to a value in hexadecimal. One of more than 64 bits takes its bytes on the wire.
 * @param {Sheet} sheet
 * @param {Register} register
 * @param {string} entry
 */
export function enterRegister(sheet, register, entry) {
  const digits = /^(?:0x)?([0-9a-f]+)$/i.exec(entry.trim().replaceAll("_", ""))?.[1];
  if (digits === undefined && register.size <= 8) {
    throw new BadEntry(`“${entry}” is not a value in hexadecimal`);
  }
  const value = register.size > 8 ? parseString(entry, register.size) : BigInt(`0x${digits}`);
  const [width, bytes] = [register.width ?? 8 * register.size, Array(register.size).fill(0)];
  scatter(bytes, whole({ ...register, offset: 0 }), value);
  if (value >> BigInt(8 * register.size) !== 0n || trimmed(register, bytes).over) {
    throw new BadEntry(`0x${digits ?? hex(value)} does not fit ${width} bits`);
  }
  scatter(sheet.image, whole(register), value);
  sheet.given.add(register);
}

/**
 * Whether a field has a value: it goes to the chip, or all its bytes were entered.
 * @param {Sheet} sheet
 * @param {Field} field
 */
export function isKnown(sheet, field) {
  return sheet.outgoing || field.pieces.every(([offset]) => sheet.given.has(sheet.owners[offset]));
}

/**
 * The indices of the registers that a flush starts from, with their latches.
 * @param {State} state
 */
export function pendingSlots(state) {
  const [{ device, everything }, [{ registers, image, given }]] = [state, state.sheets];
  const isPending = (/** @type {Register} */ register) =>
    everything ||
    register.noReset ||
    (register.volatile && given.has(register)) ||
    differs(image, device.reset, register);
  return dueSlots(
    state,
    [...registers.keys()].filter((slot) => isPending(registers[slot])),
  );
}

/**
 * The registers of the write image that hold a code which may not be written.
 * @param {State} state
 */
export function forbiddenRegisters(state) {
  const [{ device, variant }, [sheet]] = [state, state.sheets];
  const fields = sheet.fields.filter((field) => exists(state, sheet, field));
  const tests = fields.map(({ name, kind, pieces }) => ({ field: name, pieces, codes: device.kinds[kind].allowed }));
  const failed = [...tests, ...(variant?.limits ?? [])].filter((test) => !passes(sheet.image, test));
  return new Set(failed.flatMap(({ pieces }) => pieces.map(([offset]) => sheet.owners[offset])));
}

/**
 * Sets a field to a code.
 * @param {Sheet} sheet
 * @param {Field} field
 * @param {bigint} code
 */
export function enterField(sheet, field, code) {
  scatter(sheet.image, field.pieces, code);
  sheet.entered.add(field);
  for (const register of field.pieces.map(([offset]) => sheet.owners[offset])) {
    sheet.given.add(register);
    sheet.entered.add(register);
  }
}

/**
 * The views that the user has set, though they do not exist. A shadow refuses that.
 * @param {State} state
 */
export function strayViews(state) {
  const { sheet } = state;
  return [...sheet.entered].filter((item) => sheet.key === "w" && !exists(state, sheet, item));
}

/**
 * What is wrong in the sheet on show. For the write image, that is what makes a shadow refuse it.
 * @param {State} state
 */
export function findProblems(state) {
  const { device, sheet } = state;
  const { image } = sheet;
  // After a reset, every register is sent.
  const slots = () => (sparedSlot(state) === undefined ? pendingSlots(state) : awakeSlots(state));
  const sent = new Set(sheet.key === "w" ? slots().map((slot) => sheet.registers[slot]) : sheet.registers);
  const isSent = (/** @type {Piece[]} */ pieces) => pieces.some(([offset]) => sent.has(sheet.owners[offset]));
  /** @type {Problem[]} */
  const problems = [];
  for (const { name, view } of strayViews(state)) {
    problems.push({ text: `${name} is set, but exists only ${view?.text}` });
  }
  const counts = (/** @type {Field} */ it) => isKnown(sheet, it) && isSent(it.pieces) && exists(state, sheet, it);
  for (const field of sheet.fields.filter(counts)) {
    const [kind, code] = [device.kinds[field.kind], gather(image, field.pieces)];
    const [{ name, anchor }, number] = [field, showCode(kind, code)];
    if (sheet.outgoing && !admits(kind.allowed, code)) {
      const fixed = kind.fixed ? `; it is always written as ${showCode(kind, BigInt(kind.allowed[0][1]))}` : "";
      problems.push({ text: `${name}: code ${number} is forbidden${fixed}`, anchor });
    } else if (!isDefined(kind, code)) {
      problems.push({ text: `${name}: code ${number} is undefined`, anchor });
    }
  }
  if (sheet.key !== "w") {
    return problems;
  }
  const holds = (/** @type {Test} */ test) => passes(image, test);
  for (const { field } of state.variant?.limits.filter((test) => isSent(test.pieces) && !holds(test)) ?? []) {
    problems.push({ text: `${field}: ${state.variant?.name} does not allow this value`, anchor: "section.variants" });
  }
  for (const { name, anchor, doc, when, require } of device.rules) {
    const failed = when.every(holds) ? require.filter((test) => !holds(test)) : [];
    if (failed.length > 0) {
      const fields = failed.map(({ field }) => field).join(" and ");
      problems.push({ text: `The rule ${name} is broken by ${fields}. ${doc}`.trim(), anchor });
    }
  }
  return problems;
}

/** @param {Bus} bus */
export function busKey({ address }) {
  return address === null ? "spi" : `0x${hex(address)}`;
}

/**
 * A query with the state in place of any earlier one. Registers go by name, so that a link outlives
 * a change to the spec.
 * @param {State} state
 * @param {string} query
 */
export function toQuery(state, query) {
  const parameters = new URLSearchParams([...new URLSearchParams(query)].filter(([key]) => !PARAMETER.test(key)));
  const choices = {
    show: state.sheet !== state.sheets[0] && state.sheet.key,
    bus: state.bus && state.bus !== state.device.buses[0] && busKey(state.bus),
    variant: state.variant?.key,
    send: state.everything && "all",
  };
  Object.entries(choices).forEach(([key, value]) => value && parameters.set(key, value));
  for (const sheet of state.sheets) {
    const start = startOf(state, sheet);
    const reloads = state.device.ties.reloads.map(({ slot }) => state.sheets[0].registers[slot]);
    for (const register of sheet.registers) {
      const counts = sheet.given.has(register) && (register.volatile || !sheet.outgoing || reloads.includes(register));
      if ((counts && register.size > 0) || (sheet.outgoing && differs(sheet.image, start, register))) {
        parameters.append(`${sheet.key}.${register.key}`, hex(gather(sheet.image, whole(register)), register.size));
      }
    }
  }
  return parameters.toString();
}

/**
 * Takes over what a query says, and gives a problem for each part that makes no sense.
 * @param {State} state
 * @param {string} query
 */
export function fromQuery(state, query) {
  const { device, sheets } = state;
  /** @type {<T>(list: T[], test: (item: T) => boolean) => T} */
  const one = (list, test) => {
    const found = list.find(test);
    if (found === undefined) {
      throw new BadEntry("this chip has no such thing");
    }
    return found;
  };
  /** @type {Problem[]} */
  const problems = [];
  const parameters = [...new URLSearchParams(query)].filter(([key]) => PARAMETER.test(key));
  // The variant comes first, since it changes what the registers start from.
  parameters.sort(([a], [b]) => Number(b === "variant") - Number(a === "variant"));
  for (const [key, value] of parameters) {
    try {
      if (key === "variant") {
        chooseVariant(
          state,
          one(device.variants, (variant) => variant.key === value),
        );
      } else if (key === "show") {
        state.sheet = one(sheets, (sheet) => sheet.key === value && sheet.registers.length > 0);
      } else if (key === "bus") {
        state.bus = one(device.buses, (bus) => busKey(bus) === value);
      } else if (key === "send") {
        state.everything = one(["all", "changes"], (choice) => choice === value) === "all";
      } else {
        const sheet = one(sheets, (sheet) => sheet.key === key[0]);
        enterRegister(
          sheet,
          one(sheet.registers, (register) => register.key === key.slice(2)),
          value,
        );
      }
    } catch (error) {
      if (!(error instanceof BadEntry)) {
        throw error;
      }
      problems.push({ text: `The link’s ${key}=${value} was left out: ${error.message}` });
    }
  }
  return problems;
}
