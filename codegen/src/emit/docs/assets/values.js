// Between codes and what people read and type: numbers, names and quantities.

import { BadEntry, admits } from "./bits.js";

/** How far past an end of a scale, in codes, a quantity may lie through rounding error alone. */
const SLACK = 1e-6;

/**
 * @param {Kind} kind
 * @param {bigint} code
 */
export function numberOf(kind, code) {
  return kind.signed ? BigInt.asIntN(kind.width, code) : code;
}

/**
 * @param {Kind} kind
 * @param {bigint} code
 */
export function nameOf(kind, code) {
  return kind.values?.find((value) => admits(value.codes, code))?.name;
}

/**
 * A number in any of a spec's spellings.
 * @param {string} entry
 */
function parseInteger(entry) {
  const text = entry.trim().toLowerCase().replaceAll("_", "");
  const match = /^([+-]?)(?:([0-9a-f]+)h|(0x[0-9a-f]+|0b[01]+|0|[1-9][0-9]*))$/.exec(text);
  if (!match) {
    throw new BadEntry(`“${entry}” is not a number such as 31, 0x1F or 0b11111`);
  }
  const size = BigInt(match[3] ?? `0x${match[2]}`);
  return match[1] === "-" ? -size : size;
}

/**
 * The code for a typed number.
 * @param {Kind} kind
 * @param {string} entry
 */
export function parseCode(kind, entry) {
  const number = parseInteger(entry);
  const count = 1n << BigInt(kind.width);
  const bounds = kind.signed ? [-count / 2n, count / 2n - 1n] : [0n, count - 1n];
  const [low, high] = kind.range?.map(BigInt) ?? bounds;
  if (number < low || number > high) {
    throw new BadEntry(`${number} is outside ${low} to ${high}`);
  }
  return BigInt.asUintN(kind.width, number);
}

/**
 * The quantity that a number stands for; undefined outside the scale. The operations here and in
 * `nearestNumber` are in the order of the runtime's, so that both round alike.
 * @param {Curve} curve
 * @param {bigint} number
 */
function quantityOf(curve, number) {
  if ("step" in curve) {
    const inside = BigInt(curve.min) <= number && number <= BigInt(curve.max);
    return inside ? curve.offset + (Number(number) * curve.step[0]) / curve.step[1] : undefined;
  }
  for (const { from, to, start, end } of stretches(curve.points)) {
    if (number === to) {
      return end;
    }
    if (from <= number && number < to) {
      return start + (end - start) * (Number(number - from) / Number(to - from));
    }
  }
  return undefined;
}

/**
 * @param {Curve} curve
 * @param {number} quantity
 */
function nearestNumber(curve, quantity) {
  if ("step" in curve) {
    const exact = ((quantity - curve.offset) * curve.step[1]) / curve.step[0];
    return nearest(exact, BigInt(curve.min), BigInt(curve.max));
  }
  const candidates = stretches(curve.points).map(({ from, to, start, end }) => {
    const along = (quantity - start) / (end - start);
    return nearest(Number(from) + along * Number(to - from), from, to);
  });
  return candidates.find((number) => number !== undefined);
}

/** @param {[string, number][]} points */
function stretches(points) {
  return points.slice(1).map(([to, end], at) => {
    const [from, start] = points[at];
    return { from: BigInt(from), to: BigInt(to), start, end };
  });
}

/**
 * Rounds a half away from 0.
 * @param {number} exact
 * @param {bigint} min
 * @param {bigint} max
 */
function nearest(exact, min, max) {
  if (!(exact >= Number(min) - SLACK && exact <= Number(max) + SLACK)) {
    return undefined;
  }
  const fraction = exact - Math.trunc(exact);
  const number = BigInt(Math.trunc(exact)) + BigInt(fraction >= 0.5) - BigInt(fraction <= -0.5);
  return number < min ? min : number > max ? max : number;
}

/**
 * The quantity of a number to ten digits, which hides the noise of binary fractions. It is empty
 * outside the scale.
 * @param {Scale} scale
 * @param {bigint} number
 */
export function showQuantity(scale, number) {
  const quantity = quantityOf(scale.curve, number);
  return quantity === undefined ? "" : String(Number(quantity.toPrecision(10)));
}

/**
 * The code nearest to a typed quantity, which may end in its unit.
 * @param {Kind} kind
 * @param {Scale} scale
 * @param {string} entry
 */
export function parseQuantity(kind, scale, entry) {
  const { curve, unit } = scale;
  let text = entry.trim();
  if (unit && text.endsWith(unit)) {
    text = text.slice(0, -unit.length).trim();
  }
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text)) {
    throw new BadEntry(`“${entry}” is not a quantity${unit && ` in ${unit}`}`);
  }
  const number = nearestNumber(curve, Number(text));
  if (number === undefined) {
    const codes = "step" in curve ? [curve.min, curve.max] : curve.points.map(([code]) => code);
    const ends = [codes[0], codes[codes.length - 1]].map((end) => showQuantity(scale, BigInt(end)));
    throw new BadEntry(`${text} is outside ${ends.join(" to ")} ${unit}`.trim());
  }
  const code = BigInt.asUintN(kind.width, number);
  if (!admits(kind.allowed, code)) {
    throw new BadEntry(`the nearest code, ${number}, is forbidden`);
  }
  return code;
}
