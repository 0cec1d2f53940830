// Bytes as text, both ways. Whatever the calculator shows can be pasted into it again.

import { BadEntry, bytesOf, hex } from "./bits.js";
import { isFramed } from "./frames.js";
import { Reader, withinWidth } from "./reader.js";
import { readPager, span } from "./wire.js";

const BYTES_IN_LINE = 8;

/**
 * A line for each transaction and each wait. I2C is as `i2ctransfer` takes it, and SPI its bytes.
 * @param {Bus | undefined} bus
 * @param {Transaction[]} transactions
 */
export function showTransactions(bus, transactions) {
  const byte = (/** @type {number} */ value) => `0x${hex(value).toLowerCase()}`;
  /** @type {(letter: string, count: number) => string[]} */
  const head = (letter, count) =>
    count > 0 && typeof bus?.address === "number" ? [`${letter}${count}@${byte(bus.address)}`] : [];
  const lines = transactions.flatMap(({ sent, reads = 0, wait = 0 }) => [
    [...head("w", sent.length), ...sent.map(byte), ...head("r", reads)].join(" "),
    wait === 0 ? "" : `wait ${wait % 1000 === 0 ? `${wait / 1000}ms` : `${wait}us`}`,
  ]);
  return lines.filter((line) => line !== "").join("\n");
}

/**
 * Some registers of an image as lines of `0x10: AA BB`, with `page 1` where a page starts.
 * @param {Device} device
 * @param {Register[]} registers
 * @param {number[]} image
 */
export function showImage(device, registers, image) {
  /** @type {string[]} */
  const lines = [];
  let [next, count] = [-1, 0];
  registers.forEach((register, index) => {
    if (register.page !== undefined && register.page !== registers[index - 1]?.page) {
      lines.push(`page ${register.page}`);
      next = -1;
    }
    if (register.address !== next || count + register.size > BYTES_IN_LINE) {
      lines.push(`0x${hex(register.address, device.addressBytes)}:`);
      count = 0;
    }
    bytesOf(image, register).forEach((byte) => (lines[lines.length - 1] += ` ${hex(byte)}`));
    [next, count] = [register.address + span(device, register), count + register.size];
  });
  return lines.join("\n");
}

/** @param {string} text */
function parseBytes(text) {
  const words = text.split(/[\s,[\]{}]+/).filter((word) => word !== "");
  return words.flatMap((word) => {
    const match = /^(?:0x([0-9a-f]{1,2})|([0-9a-f]{1,2})h|([0-9a-f]|(?:[0-9a-f]{2})+))$/i.exec(word);
    if (!match) {
      throw new BadEntry(`“${word}” is not a byte in hexadecimal`);
    }
    const digits = match[1] ?? match[2] ?? match[3];
    return (digits.match(/..?/g) ?? []).map((pair) => parseInt(pair, 16));
  });
}

/**
 * Refuses the rows of `i2cdump` and of regmap's `registers` file that would be misread as bytes. A word's
 * order differs between the two, and a row may start with blank cells.
 * @param {string} line
 */
function refuseDump(line) {
  if (/^0\s+1\s+2\s.*\sf\s+0123456789abcdef$|^0,8\s+1,9\s|^[0-9a-f]{2}:\s{4}/i.test(line)) {
    throw new BadEntry("this is a table of i2cdump; give it to regsmith decode");
  }
  const word = /^[0-9a-f]+:.*?\b([0-9a-f]{3,})\b/i.exec(line)?.[1];
  if (word) {
    throw new BadEntry(`the byte order of “${word}” is not clear; write each byte apart, in the order of the bus`);
  }
}

/**
 * The bytes of a message of `i2ctransfer`, for which a number without `0x` is decimal or octal.
 * @param {string} text
 */
function parseMessage(text) {
  const word = text.split(/\s+/).find((word) => /^0*[1-9]\d+$/.test(word));
  if (word) {
    throw new BadEntry(`“${word}” is not hexadecimal to i2ctransfer; write each byte with 0x`);
  }
  return parseBytes(text);
}

/**
 * A transaction of a chip with frames: `w1@0x5a 0x07 r3 0x26 0x3a 0x70`, `MOSI 6C 00 MISO 01 02`, or the bytes that
 * are sent on the chosen bus.
 * @param {State} state
 * @param {string} text
 * @param {number} line
 * @returns {Seen}
 */
function parseTransaction({ device, bus: chosen }, text, line) {
  const [bare, ...parts] = text.split(/(?:^|\s)([wr]\d+(?:@0x[0-9a-f]+)?|MOSI|MISO)(?=\s|$)/i);
  let [bus, sent, reads, received] = [chosen, parseBytes(bare), 0, parseBytes("")];
  let [stage, named] = [Number(sent.length > 0), false];
  for (let at = 0; at < parts.length; at += 2) {
    const [head, spi, side] = [parts[at], /^m/i.test(parts[at]), Number(/^(r|miso)/i.test(parts[at]))];
    const [count, address] = head.slice(1).split("@").map(Number);
    const bytes = spi ? parseBytes(parts[at + 1]) : parseMessage(parts[at + 1]);
    const meant = device.buses.find((it) => it.address === (spi ? null : (address ?? bus?.address ?? NaN)));
    if (!meant) {
      throw new BadEntry(spi ? "this chip has no SPI" : `“${head}” has no I2C address of this chip`);
    }
    if (side < stage || (named && meant !== bus)) {
      throw new BadEntry(`line ${line} has more than one transaction; give each a line of its own`);
    }
    if (!spi && bytes.length !== count && !(side === 1 && bytes.length === 0)) {
      throw new BadEntry(`${head[0]}${count} is followed by ${bytes.length} bytes`);
    }
    [bus, stage, named] = [meant, side + 1, true];
    [sent, reads, received] = side === 0 ? [bytes, 0, []] : [sent, spi ? 0 : count, bytes];
  }
  if (!isFramed(bus)) {
    throw new BadEntry("this chip has no frames");
  }
  if (bus.address === null && received.length > 0 && received.length !== sent.length) {
    throw new BadEntry(
      `line ${line} has ${sent.length} bytes on MOSI and ${received.length} on MISO; give both from the first clock to the last`,
    );
  }
  return { line, bus, sent, reads, received };
}

/**
 * The lines of a text. Those in which the calculator shows a read of the page register are blank.
 * @param {State} state
 * @param {string} text
 */
function linesOf({ device, sheet }, text) {
  const lines = text.split("\n").map((line) => line.trim());
  for (const bus of sheet.key === "w" ? device.buses : []) {
    const read = showTransactions(bus, readPager(device, bus)).split("\n");
    for (const at of lines.keys()) {
      if (read.every((line, step) => line === lines[at + step])) {
        lines.fill("", at, at + read.length);
      }
    }
  }
  return lines;
}

/**
 * The registers that a text gives, with their bytes; with null where a reset has left one to the chip.
 * @param {State} state
 * @param {string} text
 * @param {Register | undefined} start Where plain bytes begin. Without it, each line is a transaction.
 * @param {Set<string>} left Gains what the text has beside those bytes.
 * @returns {Map<Register, number[] | null>}
 */
export function parsePaste(state, text, start, left) {
  const { device, sheet } = state;
  const isTransaction = (/** @type {string} */ text) => isFramed(state.bus) && /^\s*(?:[wr]\d+@|MOSI\b)/im.test(text);
  if (start && (sheet.key === "i" || sheet.key === "o") && !isTransaction(text)) {
    const bytes = parseBytes(text);
    if (bytes.length !== start.size) {
      throw new BadEntry(`${start.name} has ${start.size} bytes, not ${bytes.length}`);
    }
    return new Map([[start, withinWidth(sheet, start, bytes)]]);
  }
  const reader = new Reader(state, start, left);
  /** @type {Seen[]} The transactions whose frames are still to be found. */
  const seen = [];
  for (const [index, line] of linesOf(state, text).entries()) {
    if (line === "" || /^(?:wait|sleep)\s/i.test(line)) {
      continue;
    }
    refuseDump(line);
    const page = /^page\s+(\d+)$/i.exec(line);
    const placed = /^(?:0x)?([0-9a-f]{1,8}):(.*)$/i.exec(line);
    const transfer = /^w(\d+)@(0x[0-9a-f]+)(.*)$/i.exec(line);
    if (isTransaction(line) || (isFramed(state.bus) && !start && !page && !placed)) {
      seen.push(parseTransaction(state, line, index + 1));
      continue;
    }
    reader.frames(state, seen);
    if ((page || placed) && (sheet.key === "i" || sheet.key === "o")) {
      throw new BadEntry(`line ${index + 1} is no transaction`);
    } else if (page) {
      reader.finish();
      reader.page = Number(page[1]);
    } else if (placed) {
      reader.finish();
      reader.address = parseInt(placed[1], 16);
      reader.add(parseBytes(placed[2]));
    } else if (transfer) {
      const bus = device.buses.find(({ address }) => address === Number(transfer[2]));
      const bytes = parseMessage(transfer[3]);
      if (!bus) {
        throw new BadEntry(`${transfer[2]} is not an I2C address of this chip`);
      }
      if (bytes.length !== Number(transfer[1])) {
        throw new BadEntry(`w${transfer[1]} is followed by ${bytes.length} bytes`);
      }
      reader.transaction(bus, bytes);
    } else if (!start && state.bus) {
      reader.transaction(state.bus, parseBytes(line));
    } else {
      reader.add(parseBytes(line));
    }
  }
  reader.frames(state, seen);
  return reader.end();
}
