// Bytes as text, both ways. Whatever the calculator shows can be pasted into it again.

import { BadEntry, bytesOf, differs, gather, hex, whole } from "./bits.js";
import { span, subAddress } from "./plan.js";

const BYTES_IN_LINE = 8;

/**
 * A transaction: as `i2ctransfer` takes it, or for SPI its bytes.
 * @param {Bus | undefined} bus
 * @param {number[]} bytes
 */
export function showFrame(bus, bytes) {
  const byte = (/** @type {number} */ value) => `0x${hex(value).toLowerCase()}`;
  const head = typeof bus?.address === "number" ? [`w${bytes.length}@${byte(bus.address)}`] : [];
  return [...head, ...bytes.map(byte)].join(" ");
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
 * The registers that a text gives, with their bytes.
 * @param {State} state
 * @param {string} text
 * @param {Register | undefined} start Where plain bytes begin. Without it, each line is a transaction.
 */
export function parsePaste(state, text, start) {
  const { device, sheet } = state;
  if (start && (sheet.key === "i" || sheet.key === "o")) {
    const bytes = parseBytes(text);
    if (bytes.length !== start.size) {
      throw new BadEntry(`${start.name} has ${start.size} bytes, not ${bytes.length}`);
    }
    return new Map([[start, bytes]]);
  }
  const reader = new Reader(state, start);
  for (const line of text.split("\n").map((line) => line.trim())) {
    refuseDump(line);
    const page = /^page\s+(\d+)$/i.exec(line);
    const placed = /^(?:0x)?([0-9a-f]{1,4}):(.*)$/i.exec(line);
    const transfer = /^w(\d+)@(0x[0-9a-f]+)(.*)$/i.exec(line);
    if (page) {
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
    } else if (!start && state.bus && line) {
      reader.transaction(state.bus, parseBytes(line));
    } else {
      reader.add(parseBytes(line));
    }
  }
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
   */
  constructor({ device, sheet }, start) {
    this.device = device;
    this.sheet = sheet;
    this.pager = sheet.outgoing ? device.pager : null;
    this.registers = [...sheet.registers, ...(this.pager ? [this.pager.register] : [])];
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
  find(test) {
    const candidates = this.registers.filter(test);
    if (this.page === undefined && candidates.some(({ page }) => page !== undefined)) {
      throw new BadEntry(`${candidates[0].name} is on a page, and none is selected; add a line such as “page 0”`);
    }
    return candidates.find(({ page }) => page === undefined || page === this.page);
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
        // A dump has a byte for each unused address between registers.
        if (sent || !device.byteAddressed || !this.registers.some((other) => other.address > address)) {
          throw new BadEntry(`there is no register at ${place} for the bytes that are left`);
        }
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
    if (register === this.pager?.register) {
      const value = gather(bytes, whole(register)) >> BigInt(this.pager.lsb);
      this.page = Number(BigInt.asUintN(this.pager.width, value));
      return;
    }
    this.store(register, bytes);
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
