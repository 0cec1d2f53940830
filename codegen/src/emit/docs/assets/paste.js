// Bytes as text, both ways. Whatever the calculator shows can be pasted into it again.

import { BadEntry, bytesOf, differs, gather, hex, whole } from "./bits.js";
import { isFramed } from "./frames.js";
import { takeFrame } from "./listen.js";
import { span, subAddress } from "./plan.js";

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
 * An image as lines of `0x10: AA BB`, with `page 1` where a page starts.
 * @param {Device} device
 * @param {Sheet} sheet
 */
export function showImage(device, sheet) {
  /** @type {string[]} */
  const lines = [];
  let [next, count] = [-1, 0];
  sheet.registers.forEach((register, index) => {
    if (register.page !== sheet.registers[index - 1]?.page) {
      lines.push(`page ${register.page}`);
      next = -1;
    }
    if (register.address !== next || count + register.size > BYTES_IN_LINE) {
      lines.push(`0x${hex(register.address, device.addressBytes)}:`);
      count = 0;
    }
    bytesOf(sheet.image, register).forEach((byte) => (lines[lines.length - 1] += ` ${hex(byte)}`));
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
 * The bytes without the bits above the register's width. The chip may give such bits, but none is sent.
 * @param {Sheet} sheet
 * @param {Register} register
 * @param {number[]} bytes
 */
function withinWidth(sheet, register, bytes) {
  const [top, width] = [register.little ? register.size - 1 : 0, (((register.width ?? 0) + 7) % 8) + 1];
  if (sheet.outgoing && bytes[top] >> width) {
    throw new BadEntry(`${register.name} has only ${register.width} bits`);
  }
  return bytes.map((byte, at) => (at === top ? byte % (1 << width) : byte));
}

/**
 * The registers that a text gives, with their bytes.
 * @param {State} state
 * @param {string} text
 * @param {Register | undefined} start Where plain bytes begin. Without it, each line is a transaction.
 * @param {Set<string>} left Gains what the text has beside those bytes.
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
  for (const [index, line] of text
    .split("\n")
    .map((line) => line.trim())
    .entries()) {
    if (line === "" || (isFramed(state.bus) && /^(?:wait|sleep)\s/i.test(line))) {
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
  reader.finish();
  if (reader.found.size === 0) {
    throw new BadEntry("there are no bytes for any register");
  }
  return reader.found;
}

/** Deals bytes out to registers, following addresses and pages as the chip would. */
class Reader {
  /**
   * @param {State} state
   * @param {Register | undefined} start
   * @param {Set<string>} left
   */
  constructor({ device, sheet }, start, left) {
    this.left = left;
    this.device = device;
    this.sheet = sheet;
    const pager = sheet.outgoing ? device.pager : null;
    this.registers = [...sheet.registers, ...(pager ? [pager.register] : [])];
    this.address = start?.address ?? 0;
    this.page = start?.page;
    /** @type {number[]} The bytes from `address` on that are not dealt out yet. */
    this.bytes = [];
    /** @type {Map<Register, number[]>} */
    this.found = new Map();
    /** @type {Bus | undefined} That of the transactions so far. */
    this.bus = undefined;
    /** @type {Set<RequestBits>} The rising-edge triggers that the transactions have left at 1. */
    this.raised = new Set();
  }

  /** @param {number[]} bytes */
  add(bytes) {
    bytes.forEach((byte) => this.bytes.push(byte));
  }

  /**
   * The register on the present page that passes a test.
   * @param {(register: Register) => boolean} test
   */
  find(test, registers = this.registers) {
    const candidates = registers.filter(test);
    if (this.page === undefined && candidates.some(({ page }) => page !== undefined)) {
      throw new BadEntry(`${candidates[0].name} is on a page, and none is selected; add a line such as “page 0”`);
    }
    return candidates.find(({ page }) => page === undefined || page === this.page);
  }

  /** @param {(address: number, size: number) => boolean} isReached */
  refuseBuffer(isReached) {
    const buffer = this.sheet.buffers?.find(
      ({ address, size, page }) => isReached(address, size) && (page === null || page === (this.page ?? page)),
    );
    if (buffer) {
      throw new BadEntry(`${buffer.name} is a buffer, and the calculator takes only registers; use regsmith decode`);
    }
  }

  /**
   * Takes all of `seen`, frame by frame.
   * @param {State} state
   * @param {Seen[]} seen
   */
  frames(state, seen) {
    while (seen.length > 0) {
      const [{ bus }] = seen;
      this.finish();
      if (this.bus && this.bus !== bus) {
        throw new BadEntry("the transactions go to more than one chip");
      }
      this.bus = bus;
      const { register, frame, side, values } = takeFrame(
        state,
        seen,
        (registers, test) => this.find(test, registers),
        this.left,
      );
      const data = values.data[side];
      this.address = register.address;
      if (frame.command || (side === 0 && !this.sheet.outgoing)) {
        this.take(register, data);
        continue;
      }
      this.add(data);
      this.finish(side === 0);
      const range = side === 0 ? bus.bursts : bus.readBursts;
      const inRange = range !== null && range[0] <= register.address && this.address <= range[1] + 1;
      const isReply = side === 1 && values.known === 0;
      if (data.length > register.size && !isReply && !(frame.bursts && values.burst !== false && inRange)) {
        throw new BadEntry(`the chip takes no such burst from ${register.name} on`);
      }
    }
  }

  /**
   * @param {Bus} bus
   * @param {number[]} bytes
   */
  transaction(bus, bytes) {
    const { addressBytes } = this.device;
    this.finish();
    if (!this.sheet.outgoing) {
      throw new BadEntry("this is a write; paste it under “Write”");
    }
    if (this.bus && this.bus !== bus) {
      throw new BadEntry("the writes go to more than one chip");
    }
    this.bus = bus;
    if (bytes.length <= addressBytes) {
      throw new BadEntry("a write needs a sub-address and data");
    }
    const head = bytes.slice(0, addressBytes).reduce((high, low) => (high << 8) | low);
    const register = this.find(({ address }) =>
      [false, true].some((burst) => subAddress(bus, address, burst) === head),
    );
    if (!register) {
      this.refuseBuffer((address) => [false, true].some((burst) => subAddress(bus, address, burst) === head));
      throw new BadEntry(`no register is written at the sub-address 0x${hex(head, addressBytes)}`);
    }
    const data = bytes.slice(addressBytes);
    const flagged = head === subAddress(bus, register.address, true);
    const inRange = bus.bursts !== null && bus.bursts[0] <= register.address;
    this.address = register.address;
    this.add(data);
    this.finish(true);
    if (data.length > register.size && !(flagged && inRange && this.address <= (bus.bursts?.[1] ?? 0) + 1)) {
      throw new BadEntry(`the chip takes no such burst from ${register.name} on`);
    }
  }

  /** @param {boolean} sent Whether the bytes are a transaction, which acts on the chip, or only show its registers. */
  finish(sent = false) {
    const { device, bytes } = this;
    while (bytes.length > 0) {
      const address = this.address;
      const register = this.find((other) => other.address <= address && address < other.address + span(device, other));
      const place = `0x${hex(address, device.addressBytes)}`;
      if (!register) {
        this.refuseBuffer((first, size) => first <= address && address < first + size);
        // A dump has a byte for each unused address between registers.
        if (sent || !device.byteAddressed || !this.registers.some((other) => other.address > address)) {
          throw new BadEntry(`there is no register at ${place} for the bytes that are left`);
        }
        this.left.add("the bytes at addresses that have no register");
        bytes.shift();
        this.address += 1;
      } else if (register.address !== address) {
        throw new BadEntry(`${place} is in the middle of ${register.name}`);
      } else if (bytes.length < register.size) {
        throw new BadEntry(`${register.name} has ${register.size} bytes, not ${bytes.length}`);
      } else {
        const own = bytes.splice(0, register.size);
        this.take(register, own);
        if (sent) {
          this.act(register, own);
        }
      }
    }
  }

  /**
   * @param {Register} register
   * @param {number[]} bytes
   */
  take(register, bytes) {
    this.address += span(this.device, register);
    const { pager } = this.device;
    if (register === pager?.register) {
      const value = gather(bytes, whole(register)) >> BigInt(pager.lsb);
      this.page = Number(BigInt.asUintN(pager.width, value));
      return;
    }
    this.store(register, withinWidth(this.sheet, register, bytes));
  }

  /**
   * The triggers and `on_write` bits of a register, each with the place of its byte.
   * @param {Register} register
   * @returns {[RequestBits, number][]}
   */
  requestsOf(register) {
    const own = this.device.requests.filter(({ slot }) => this.device.spaces[0].registers[slot] === register);
    return own.map((request) => [request, request.offset - register.offset]);
  }

  /**
   * Keeps a register's bytes. A trigger that an earlier line had is still asked for, since a register is
   * sent again after a reset.
   * @param {Register} register
   * @param {number[]} bytes
   */
  store(register, bytes) {
    const [earlier, kept] = [this.found.get(register), [...bytes]];
    for (const [{ mask }, at] of this.requestsOf(register)) {
      if (earlier && (kept[at] & mask) === 0) {
        kept[at] |= earlier[at] & mask;
      }
    }
    this.found.set(register, kept);
  }

  /**
   * Follows a reset that the bytes of a register ask for.
   * @param {Register} register
   * @param {number[]} bytes
   */
  act(register, bytes) {
    const { sheet, raised } = this;
    const own = this.requestsOf(register);
    const asked = own.filter(([{ mask }, at]) => bytes[at] & mask).map(([request]) => request);
    const resets = asked.filter((request) => request.resets && !raised.has(request));
    own.forEach(([request]) => raised.delete(request));
    if (resets.length > 0) {
      raised.clear();
    }
    const spared = resets.some(({ resetsItself }) => resetsItself) ? undefined : register;
    asked.filter(({ edge }) => edge && spared).forEach((request) => raised.add(request));
    if (resets.length === 0) {
      return;
    }
    if (this.bytes.length > 0) {
      throw new BadEntry(`${register.name} resets the chip, which may or may not keep the rest of that burst`);
    }
    for (const other of sheet.registers) {
      if (other !== spared && (this.found.has(other) || differs(sheet.image, sheet.start, other))) {
        this.store(other, bytesOf(sheet.start, other));
      }
    }
    this.page = undefined;
  }
}
