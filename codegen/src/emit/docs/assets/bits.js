// Codes in images. A code is a bigint, since a number holds only 53 bits.

/** An entry that cannot be taken. Its message is for the user. */
export class BadEntry extends Error {}

/**
 * @param {number[]} image
 * @param {Piece[]} pieces
 */
export function gather(image, pieces) {
  let code = 0n;
  for (const [offset, msb, lsb] of pieces) {
    const width = msb - lsb + 1;
    code = (code << BigInt(width)) | BigInt.asUintN(width, BigInt(image[offset] >> lsb));
  }
  return code;
}

/**
 * @param {number[]} image
 * @param {Piece[]} pieces
 * @param {bigint} code
 */
export function scatter(image, pieces, code) {
  for (const [offset, msb, lsb] of [...pieces].reverse()) {
    const width = msb - lsb + 1;
    const mask = ((1 << width) - 1) << lsb;
    image[offset] = (image[offset] & ~mask) | (Number(BigInt.asUintN(width, code)) << lsb);
    code >>= BigInt(width);
  }
}

/**
 * All the bits of a register, most significant first.
 * @param {Register} register
 * @returns {Piece[]}
 */
export function whole({ offset, size, little }) {
  return Array.from({ length: size }, (_, at) => [offset + (little ? size - 1 - at : at), 7, 0]);
}

/**
 * @param {number[]} image
 * @param {Register} register
 */
export function bytesOf(image, { offset, size }) {
  return image.slice(offset, offset + size);
}

/**
 * @param {number[]} image
 * @param {number[]} other
 * @param {Register} register
 */
export function differs(image, other, register) {
  return bytesOf(image, register).some((byte, at) => byte !== other[register.offset + at]);
}

/**
 * @param {Codes[]} codes
 * @param {bigint} code
 */
export function admits(codes, code) {
  return codes.some(([mask, low, high]) => {
    const bits = code & BigInt(mask);
    return BigInt(low) <= bits && bits <= BigInt(high);
  });
}

/**
 * Two capital digits for each byte, with no prefix.
 * @param {number | bigint} value
 */
export function hex(value, bytes = 1) {
  const digits = value.toString(16).toUpperCase();
  return digits.padStart(2 * bytes, "0");
}
