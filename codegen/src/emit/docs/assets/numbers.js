// The numbers and the names that codes stand for.

import { admits, hex } from "./bits.js";

/**
 * Whether a code stands for a number. In BCD, a digit above 9 does not.
 * @param {Kind} kind
 * @param {bigint} code
 */
export function isNumber(kind, code) {
  return kind.encoding !== "Bcd" || /^\d+$/.test(code.toString(16));
}

/**
 * The number that a code stands for, if it is one.
 * @param {Kind} kind
 * @param {bigint} code
 * @returns {bigint}
 */
export function numberOf(kind, code) {
  const size = BigInt.asUintN(kind.width - 1, code);
  switch (kind.encoding) {
    case "Bcd":
      return code === 0n ? 0n : 10n * numberOf(kind, code >> 4n) + (code & 15n);
    case "Gray":
      return code === 0n ? 0n : code ^ numberOf(kind, code >> 1n);
    case "SignMagnitude":
      return size === code ? size : -size;
    default:
      return kind.signed ? BigInt.asIntN(kind.width, code) : code;
  }
}

/**
 * The code of a number that fits.
 * @param {Kind} kind
 * @param {bigint} number
 */
export function codeOf(kind, number) {
  switch (kind.encoding) {
    case "Bcd":
      return BigInt(`0x${number}`);
    case "Gray":
      return number ^ (number >> 1n);
    case "SignMagnitude":
      return number < 0n ? (1n << BigInt(kind.width - 1)) - number : number;
    default:
      return BigInt.asUintN(kind.width, number);
  }
}

/**
 * A code as its number, or in hexadecimal if it is none.
 * @param {Kind} kind
 * @param {bigint} code
 */
export function showCode(kind, code) {
  return isNumber(kind, code) ? String(numberOf(kind, code)) : `0x${hex(code)}`;
}

/**
 * @param {Kind} kind
 * @param {bigint} code
 */
export function nameOf(kind, code) {
  return kind.values?.find((value) => admits(value.codes, code))?.name ?? kind.rest?.name;
}

/**
 * Whether a code that is read means something.
 * @param {Kind} kind
 * @param {bigint} code
 */
export function isDefined(kind, code) {
  return kind.values ? nameOf(kind, code) !== undefined : isNumber(kind, code);
}
