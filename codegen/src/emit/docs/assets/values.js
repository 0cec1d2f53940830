// Between codes and what people read and type: numbers and quantities.

import { BadEntry, admits } from "./bits.js";
import { codeOf, numberOf } from "./numbers.js";

/** How far past an end of a scale, in codes, a quantity may lie through rounding error alone. */
const SLACK = 1e-6;
/** The most rounding error in a code: as a share of the numbers that it was computed from, and in codes. */
const [NOISE, MOST_NOISE] = [1e-15, 1e-3];

/** @type {Record<string, number>} The SI prefixes, each with its power of ten. */
const PREFIXES = { "": 0, p: -12, n: -9, u: -6, m: -3, k: 3, K: 3, M: 6, G: 9 };
const PREFIXED = /^([pnumkKMG]?)(Hz|V|A|W|s|F|ohm|Pa|T|g|Ah|Wh)$/;
/** @type {[RegExp, number][]} The units of time that take no prefix, each with its seconds. */
const TIMES = [
  [/^sec(onds?)?$/i, 1],
  [/^min(ute)?s?$/i, 60],
  [/^h$/, 3600],
  [/^h(ou)?rs?$/i, 3600],
  [/^days?$/i, 86400],
];

/**
 * The text with one spelling for each sign that has several.
 * @param {string} text
 */
function plainText(text) {
  return text
    .trim()
    .replace(/[\u2212\u2013]/g, "-")
    .replace(/[\u00b5\u03bc]/g, "u")
    .replace(/[\u03a9\u2126]|Ohm/g, "ohm");
}

/**
 * A number in any of a spec's spellings, if the text is one.
 * @param {string} text
 */
function integerOf(text) {
  const digits = text.toLowerCase().replaceAll("_", "");
  const match = /^([+-]?)(?:([0-9a-f]+)h|(0x[0-9a-f]+|0b[01]+|0|[1-9][0-9]*))$/.exec(digits);
  return match ? (match[1] === "-" ? -1n : 1n) * BigInt(match[3] ?? `0x${match[2]}`) : undefined;
}

/**
 * A unit as `times` × 10^`power` of one that has no prefix.
 * @param {string} unit
 */
function measureOf(unit) {
  const time = TIMES.find(([spelling]) => spelling.test(unit));
  const match = PREFIXED.exec(unit);
  return time
    ? { base: "s", power: 0, times: time[1] }
    : match && { base: match[2], power: PREFIXES[match[1]], times: 1 };
}

/**
 * A decimal times 10^`power`. Moving the point in the text rounds only once.
 * @param {string} text
 * @param {number} power
 */
function decimalOf(text, power = 0) {
  const match = /^~*([+-]?(?:\d+\.?\d*|\.\d+))(?:e([+-]?\d+))?$/i.exec(text.trim().replaceAll("_", ""));
  return match ? Number(`${match[1]}e${Number(match[2] ?? 0) + power}`) : undefined;
}

/**
 * The amount, if the text is a decimal followed by just this unit, in any case.
 * @param {string} text
 * @param {string} unit
 */
function amountOf(text, unit) {
  return text.toLowerCase().endsWith(unit.toLowerCase())
    ? decimalOf(text.slice(0, text.length - unit.length))
    : undefined;
}

/**
 * The amount in `unit`, if the text is a decimal followed by that unit or by another of its kind.
 * @param {string} text
 * @param {string} unit
 */
function convertedTo(text, unit) {
  const digits = text.replace(/\p{L}*$/u, "");
  const [from, to] = [measureOf(text.slice(digits.length)), measureOf(unit)];
  const amount = from && to && from.base === to.base ? decimalOf(digits, from.power - to.power) : undefined;
  if (!from || !to || amount === undefined) {
    return amountOf(text, unit);
  }
  return from.times < to.times ? amount / (to.times / from.times) : amount * (from.times / to.times);
}

/**
 * Whether a hexadecimal number such as `1h` or `2Ah` could be meant as a quantity of this scale.
 * @param {ChosenScale} scale
 * @param {string} text
 */
function isLookalike(scale, text) {
  const ending = /^[+-]?(?:0|[1-9]\d*)(a?h)$/i.exec(text)?.[1] ?? "";
  if (ending.length !== 1) {
    return ending !== "" && /ah$/i.test(scale.unit);
  }
  const time = measureOf(plainText(scale.unit));
  const most = Math.max(...endsOf(scale).map((end) => Math.abs(Number(end))));
  const long = time?.base === "s" && (time.power >= 0 || most * 10 ** time.power >= 1);
  return long || (ending === "H" && scale.unit.endsWith("H"));
}

/**
 * The code for what is typed as a field's number or as its quantity. Both take what `regsmith encode`
 * does, but a bare decimal is a quantity only in the second. With a quantity comes a remark if it was
 * rounded.
 * @param {Kind} kind
 * @param {ChosenScale | undefined} scale
 * @param {string} entry
 * @param {boolean} inUnits
 * @returns {{ code: bigint, remark?: string }}
 */
export function parseEntry(kind, scale, entry, inUnits) {
  const text = plainText(entry);
  const number = integerOf(text);
  if (scale) {
    const [unit, lookalike] = [plainText(scale.unit), isLookalike(scale, text)];
    // `0Ah` is also how datasheets spell ten.
    const hasUnit = number === undefined || (lookalike && text !== "0Ah") || amountOf(text, unit) !== undefined;
    const isQuantity = unit ? hasUnit : text.includes(".");
    const quantity = (inUnits ? decimalOf(text) : undefined) ?? (isQuantity ? convertedTo(text, unit) : undefined);
    if (quantity !== undefined) {
      return nearestCode(kind, scale, quantity, text);
    }
    if (inUnits && (lookalike || !/^[+-]?0[xb]/i.test(text))) {
      throw new BadEntry(`“${entry}” is not a quantity${scale.unit && ` in ${scale.unit}`}`);
    }
    if (lookalike) {
      throw new BadEntry(`“${entry}” could be a quantity or a code; write a code as 0x${number?.toString(16)}`);
    }
  }
  if (kind.scale && !scale && (inUnits || number === undefined)) {
    throw new BadEntry("it has no scale at this value of the field that chooses one; give its number");
  }
  if (number === undefined) {
    throw new BadEntry(`“${entry}” is not a number such as 31, 0x1F or 0b11111`);
  }
  const count = 1n << BigInt(kind.width);
  // Hexadecimal and binary may spell the bits of a negative number.
  const spellsBits = !kind.encoding && /[xbh]/i.test(text) && number >= 0n && number < count;
  const meant = spellsBits ? numberOf(kind, number) : number;
  if (!kind.runs.some(([low, high]) => BigInt(low) <= meant && meant <= BigInt(high))) {
    throw new BadEntry(`${meant} is outside ${kind.runs.map((run) => run.join(" to ")).join(" and ")}`);
  }
  return { code: codeOf(kind, meant) };
}

/**
 * The quantity that a number stands for; undefined outside the scale. The operations here and in
 * `roundedNumber` are in the order of the runtime's, so that both round alike.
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
 * @param {ChosenScale} scale
 * @param {number} quantity
 */
function roundedNumber(scale, quantity) {
  const { curve } = scale;
  if ("step" in curve) {
    const exact = ((quantity - curve.offset) * curve.step[1]) / curve.step[0];
    const bias = 2 * Math.abs((curve.offset * curve.step[1]) / curve.step[0]);
    return rounded(scale, exact, bias, [BigInt(curve.min), BigInt(curve.max)], curve.step[0] / curve.step[1] > 0);
  }
  const candidates = stretches(curve.points).map(({ from, to, start, end }) => {
    const [first, codes, rise] = [Number(from), Number(to - from), end - start];
    const bias = 2 * (Math.abs((start / rise) * codes) + Math.abs(first));
    return rounded(scale, first + ((quantity - start) / rise) * codes, bias, [from, to], rise > 0);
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
 * Rounds as the scale asks; to the nearest, a half goes away from 0. What falls short of a half or a whole
 * by rounding error alone counts as one.
 * @param {ChosenScale} scale
 * @param {number} exact
 * @param {number} bias The size of the terms that have cancelled in `exact`.
 * @param {[bigint, bigint]} ends
 * @param {boolean} rises Whether the quantity rises with the number.
 */
function rounded({ rounding, gaps }, exact, bias, [min, max], rises) {
  if (!(exact >= Number(min) - SLACK && exact <= Number(max) + SLACK)) {
    return undefined;
  }
  const fraction = exact - Math.trunc(exact);
  const noise = Math.min((Math.abs(exact) + bias) * NOISE, MOST_NOISE);
  const [up, down] =
    rounding === "Nearest"
      ? [fraction >= 0.5 - noise, fraction <= noise - 0.5]
      : (rounding === "Down") === rises
        ? [fraction >= 1 - noise, fraction < -noise]
        : [fraction > noise, fraction <= noise - 1];
  let number = BigInt(Math.trunc(exact)) + BigInt(up) - BigInt(down);
  for (const [below, above] of gaps.map((gap) => gap.map(BigInt))) {
    if (exact > Number(below) + SLACK && exact < Number(above) - SLACK) {
      return undefined;
    } else if (below < number && number < above) {
      number = exact < Number(below) + 0.5 ? below : above;
    }
  }
  return number < min ? min : number > max ? max : number;
}

/**
 * The quantity of a number to ten digits, which hides the noise of binary fractions. It is empty
 * outside the scale and in a gap.
 * @param {ChosenScale} scale
 * @param {bigint} number
 */
export function showQuantity(scale, number) {
  const quantity = quantityOf(scale.curve, number);
  const inGap = scale.gaps.some(([below, above]) => BigInt(below) < number && number < BigInt(above));
  return quantity === undefined || inGap ? "" : String(Number(quantity.toPrecision(10)));
}

/**
 * The quantities at the ends of each run of a scale.
 * @param {ChosenScale} scale
 */
function endsOf(scale) {
  const { curve } = scale;
  const codes = "step" in curve ? [curve.min, curve.max] : curve.points.map(([code]) => code);
  const ends = [codes[0], ...scale.gaps.flat(), codes[codes.length - 1]];
  return ends.map((end) => showQuantity(scale, BigInt(end))).filter((end) => end !== "");
}

/**
 * @param {Kind} kind
 * @param {ChosenScale} scale
 * @param {number} quantity
 * @param {string} text How the quantity was typed.
 */
function nearestCode(kind, scale, quantity, text) {
  const number = roundedNumber(scale, quantity);
  if (number === undefined) {
    const runs = endsOf(scale).reduce((all, end, at) => `${all} ${at % 2 === 1 ? "to" : "and"} ${end}`);
    throw new BadEntry(`${text} is outside ${runs} ${scale.unit}`.trim());
  }
  const code = codeOf(kind, number);
  if (!admits(kind.allowed, code)) {
    throw new BadEntry(`the nearest code, ${number}, is forbidden`);
  }
  const shown = showQuantity(scale, number);
  const noise = NOISE * Math.max(...endsOf(scale).map((end) => Math.abs(Number(end))));
  const isExact = Math.abs(Number(shown) - Number(quantity.toPrecision(10))) <= noise;
  return isExact ? { code } : { code, remark: `${text} was rounded to ${shown} ${scale.unit}`.trim() };
}
