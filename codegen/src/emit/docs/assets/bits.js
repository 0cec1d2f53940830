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
 * All the bits of a register, most significant first; of more than 64, in their order on the wire.
 * @param {Register} register
 * @returns {Piece[]}
 */
export function whole({ offset, size, little }) {
  return Array.from({ length: size }, (_, at) => [offset + (little && size <= 8 ? size - 1 - at : at), 7, 0]);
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
 * @param {number[]} image
 * @param {Test} test
 */
export function passes(image, { pieces, codes }) {
  return admits(codes, gather(image, pieces));
}

/**
 * The bits of a request that ask for their action, in the part of a write image that begins at `start`.
 * @param {number[]} image
 * @param {RequestBits} request
 */
export function askedBits(image, { offset, mask, idle }, start = 0) {
  return (image[offset - start] ^ idle) & mask;
}

/**
 * A register's bytes without the bits above its width, and whether it had any.
 * @param {Register} register
 * @param {number[]} bytes
 */
export function trimmed({ little, size, width = 0 }, bytes) {
  const [top, bits] = [little ? size - 1 : 0, ((width + 7) % 8) + 1];
  return { bytes: bytes.map((byte, at) => (at === top ? byte % (1 << bits) : byte)), over: bytes[top] >> bits > 0 };
}

/**
 * The number that a byte string spells. All its bytes must be given, since it has no high end to fill up.
 * @param {string} entry
 * @param {number} size
 */
export function parseString(entry, size) {
  const digits = entry.replace(/\b0x|[\s,_]/gi, "");
  if (!/^[0-9a-f]*$/i.test(digits)) {
    throw new BadEntry(`“${entry}” is not bytes in hexadecimal`);
  }
  if (digits.length !== 2 * size) {
    throw new BadEntry(`it takes ${size} bytes in their order on the wire: ${2 * size} digits, not ${digits.length}`);
  }
  return BigInt(`0x${digits}`);
}

/**
 * Two capital digits for each byte, with no prefix.
 * @param {number | bigint} value
 */
export function hex(value, bytes = 1) {
  const digits = value.toString(16).toUpperCase();
  return digits.padStart(2 * bytes, "0");
}
