// Follows pasted bytes as the chip would.

import { BadEntry, bytesOf, differs, gather, hex, askedBits, scatter, trimmed, whole } from "./bits.js";
import { takeFrame } from "./listen.js";
import { exists } from "./ties.js";
import { span, subAddress } from "./wire.js";

/**
 * The bytes without the bits above the register's width. The chip may give such bits, but none is sent.
 * @param {Sheet} sheet
 * @param {Register} register
 * @param {number[]} given
 */
export function withinWidth(sheet, register, given) {
  const { bytes, over } = trimmed(register, given);
  if (sheet.outgoing && over) {
    throw new BadEntry(`${register.name} has only ${register.width} bits`);
  }
  return bytes;
}

/**
 * Puts what a paste has found into a sheet.
 * @param {Sheet} sheet
 * @param {Map<Register, number[] | null>} found
 */
export function takePaste(sheet, found) {
  for (const [register, bytes] of found) {
    sheet.image.splice(register.offset, register.size, ...(bytes ?? bytesOf(sheet.start, register)));
    sheet.given[bytes ? "add" : "delete"](register);
  }
}

/** Deals bytes out to registers, following addresses, pages and views. */
export class Reader {
  /**
   * @param {State} state
   * @param {Register | undefined} start
   * @param {Set<string>} left
   */
  constructor(state, start, left) {
    const { device, sheet } = state;
    this.state = state;
    this.start = start;
    this.left = left;
    this.device = device;
    this.sheet = sheet;
    const pager = sheet.outgoing ? device.pager : null;
    this.registers = [...sheet.registers, ...(pager?.slot === null ? [pager.register] : [])];
    this.address = start?.address ?? 0;
    this.page = start?.page;
    /** @type {number[]} The bytes from `address` on that are not dealt out yet. */
    this.bytes = [];
    /** @type {Map<Register, number[] | null>} */
    this.found = new Map();
    /** @type {Bus | undefined} That of the transactions so far. */
    this.bus = undefined;
    /** @type {Set<RequestBits>} The rising-edge triggers that the transactions have left at 1. */
    this.raised = new Set();
    /** @type {number[]} The slots of the keys that were written since any other register. */
    this.keys = [];
    /** @type {Set<[number, number]>} The registers that were written, each with the latch that it waits for. */
    this.waiting = new Set();
    /** @type {Register[]} Those whose bytes came in no transaction. */
    this.listed = [];
    /** The address after the highest that the latest bytes have reached. */
    this.reach = 0;
  }

  /** @param {number[]} bytes */
  add(bytes) {
    bytes.forEach((byte) => this.bytes.push(byte));
  }

  /**
   * The register on the present page and in the present view that passes a test.
   * @param {(register: Register) => boolean} test
   */
  find(test, registers = this.registers) {
    const candidates = registers.filter(test);
    // Where one bus has no pages, all addresses differ.
    const unpaged = this.bus?.unpaged ?? this.device.buses.some((bus) => bus.unpaged);
    if (!unpaged && this.page === undefined && candidates.some(({ page }) => page !== undefined)) {
      throw new BadEntry(`${candidates[0].name} is on a page, and none is selected; add a line such as “page 0”`);
    }
    const shown = candidates.filter(({ page }) => unpaged || page === undefined || page === this.page);
    const existing = shown.filter((register) => this.exists(register));
    const own = existing.filter(({ overlaps }) => !overlaps);
    if (this.start && existing.includes(this.start)) {
      return this.start;
    } else if (shown.length > 0 && existing.length === 0) {
      throw new BadEntry(`${shown[0].name} exists only ${shown[0].view?.text}`);
    } else if (own[1]?.view && own[0].address === own[1].address) {
      throw new BadEntry(`this is ${own[0].name} only ${own[0].view?.text}; enter that first`);
    }
    return own.at(0) ?? existing.at(0);
  }

  /**
   * Whether a register exists after the bytes so far. The one that they were said to start at does.
   * @param {Register} register
   */
  exists(register) {
    if (!register.view) {
      return true;
    }
    const draft = { ...this.sheet, image: [...this.sheet.image], given: new Set(this.sheet.given) };
    takePaste(draft, this.found);
    return exists(this.state, draft, register, this.start?.view);
  }

  /** The registers that were found, once all bytes are there. */
  end() {
    this.finish();
    const { registers } = this.sheet;
    for (const [latched, latch] of [...this.waiting].map((pair) => pair.map((slot) => registers[slot]))) {
      if (this.exists(latch)) {
        throw new BadEntry(`${latched.name} takes effect only when ${latch.name} is written; add that write`);
      }
    }
    const stray = this.listed.find((register) => !this.exists(register));
    if (stray) {
      throw new BadEntry(`${stray.name} exists only ${stray.view?.text}; give the bytes that say so first`);
    }
    if (this.found.size === 0) {
      throw new BadEntry("there are no bytes for any register");
    }
    return this.found;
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
      this.finish(side === 0, bus.wraps[side]);
      const range = side === 0 ? bus.bursts : bus.readBursts;
      const inRange = range !== null && range[0] <= register.address && this.reach <= range[1] + 1;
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
    this.finish(true, bus.wraps[0]);
    if (data.length > register.size && !(flagged && inRange && this.reach <= (bus.bursts?.[1] ?? 0) + 1)) {
      throw new BadEntry(`the chip takes no such burst from ${register.name} on`);
    }
  }

  /**
   * @param {boolean} sent Whether the bytes are a transaction, which acts on the chip, or only show its registers.
   * @param {number} wrap The number at whose multiples the address counter wraps, or 0.
   */
  finish(sent = false, wrap = 0) {
    const { device, bytes } = this;
    this.reach = 0;
    while (bytes.length > 0) {
      const address = this.address;
      const register =
        this.find((other) => other.address === address && other.size <= bytes.length && this.exists(other)) ??
        this.find((other) => other.address <= address && address < other.address + span(device, other));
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
          this.unlock(register, own);
          this.act(register, own);
        } else {
          this.listed.push(register);
        }
        this.reach = Math.max(this.reach, this.address);
        if (wrap > 0 && bytes.length > 0 && this.address % wrap === 0) {
          this.address -= wrap;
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
    const shared = this.device.spaces[0].registers[pager?.slot ?? -1];
    if (!pager || (register !== pager.register && register !== shared)) {
      this.store(register, withinWidth(this.sheet, register, bytes));
      return;
    }
    const [value, lsb] = [gather(bytes, whole(pager.register)), BigInt(pager.lsb)];
    this.page = Number(BigInt.asUintN(pager.width, value >> lsb));
    if (this.sheet.registers.includes(shared)) {
      // The page is no setting, so its bits stay as they were.
      const [mask, settings] = [((1n << BigInt(pager.width)) - 1n) << lsb, [...bytes]];
      scatter(settings, whole(pager.register), (value & ~mask) | (gather(this.sheet.image, whole(shared)) & mask));
      this.store(shared, withinWidth(this.sheet, shared, settings));
    }
  }

  /**
   * Refuses a write that lacks its keys, and takes note of one that is a key or waits for a latch.
   * @param {Register} register
   * @param {number[]} bytes
   */
  unlock(register, bytes) {
    const [{ keys, latches }, { registers }] = [this.device.ties, this.sheet];
    const own = registers.indexOf(register);
    const needed = keys.filter(({ locked }) => locked === own).map(({ slot }) => slot);
    if (!needed.every((slot, at) => slot === this.keys.at(at - needed.length))) {
      const names = needed.map((slot) => registers[slot].name).join(" and then ");
      throw new BadEntry(`the chip ignores ${register.name} unless the key ${names} is written directly before`);
    }
    const isKey = keys.some((key) => key.slot === own && key.bytes.every((byte, at) => byte === bytes[at]));
    this.keys = isKey ? [...this.keys, own] : [];
    latches.filter(([, latch]) => latch === own).forEach((pair) => this.waiting.delete(pair));
    latches.filter(([latched]) => latched === own).forEach((pair) => this.waiting.add(pair));
  }

  /**
   * The requests of a register, each with the place of its byte.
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
    for (const [request, at] of this.requestsOf(register)) {
      if (earlier && !askedBits(kept, request, register.offset)) {
        kept[at] ^= askedBits(earlier, request, register.offset);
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
    const asked = own.map(([request]) => request).filter((request) => askedBits(bytes, request, register.offset));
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
    const reloads = this.device.ties.reloads.map(({ slot }) => sheet.registers[slot]);
    for (const other of sheet.registers.filter((other) => other !== spared)) {
      if (reloads.includes(other)) {
        this.found.set(other, null);
      } else if (this.found.has(other) || differs(sheet.image, sheet.start, other)) {
        this.store(other, bytesOf(sheet.start, other));
      }
    }
    this.waiting = new Set([...this.waiting].filter(([latched]) => sheet.registers[latched] === spared));
    this.page = undefined;
  }
}
