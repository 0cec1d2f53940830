// The transactions of one write: its page, its keys, its edges and its waits.

import { bytesOf, gather, askedBits, scatter, whole } from "./bits.js";
import { framedCost, framedTransfer, isFramed } from "./frames.js";

/**
 * How many addresses a register takes.
 * @param {Device} device
 * @param {Register} register
 */
export function span(device, register) {
  return device.byteAddressed ? register.size : 1;
}

/**
 * @param {Bus} bus
 * @param {number} address
 * @param {boolean} burst
 */
export function subAddress(bus, address, burst) {
  return (address & bus.addressMask) | bus.writeFlag | (burst ? bus.burstFlag : 0);
}

/**
 * A sub-address or an opcode, and then the data.
 * @param {Device} device
 * @param {number} head
 * @param {number[]} data
 */
function plain(device, head, data) {
  return [...(device.addressBytes === 2 ? [head >> 8] : []), head & 0xff, ...data];
}

/**
 * The transactions of a command.
 * @param {Device} device
 * @param {Bus | undefined} bus
 * @param {Register} command
 * @param {number[]} input
 * @returns {Transaction[]}
 */
export function sendCommand(device, bus, command, input) {
  return isFramed(bus) ? framedTransfer(bus, command, false, input) : [{ sent: plain(device, command.address, input) }];
}

/**
 * The transactions that read the page register before a change of page, if that has bits to keep.
 * @param {Device} device
 * @param {Bus} bus
 * @returns {Transaction[]}
 */
export function readPager(device, bus) {
  if (!device.pager || device.pager.kept === "0" || bus.unpaged) {
    return [];
  }
  const { register } = device.pager;
  const [burst, reads] = [span(device, register) > 1, register.size];
  if (isFramed(bus)) {
    return framedTransfer(bus, register, burst);
  }
  const head = subAddress({ ...bus, writeFlag: bus.readFlag }, register.address, burst);
  if (bus.address === null) {
    return [{ sent: plain(device, head, Array(bus.dummyBytes + reads).fill(0)) }];
  }
  const sent = plain(device, head, []);
  return bus.stopsFirst ? [{ sent }, { sent: [], reads }] : [{ sent, reads }];
}

/** Records transactions, and follows the page that they leave the chip on. */
export class Wire {
  /**
   * @param {Device} device
   * @param {Bus} bus
   * @param {number[]} image
   */
  constructor(device, bus, image) {
    this.device = device;
    this.bus = bus;
    this.image = image;
    this.slots = device.spaces[0].registers;
    /** @type {Transaction[]} */
    this.transactions = [];
    /** @type {Map<string, number>} The costs of frames, by their index and the size of the data. */
    this.costs = new Map();
    /** @type {number | undefined} */
    this.page = undefined;
    /** What the chip is taken to hold. Only its page register is ever read. */
    this.held = [...device.reset];
  }

  /**
   * The bytes on the wire of a write of `size` bytes from a register on.
   * @param {number} slot
   * @param {number} size
   */
  cost(slot, size) {
    const [{ bus, costs }, register] = [this, this.slots[slot]];
    if (!isFramed(bus)) {
      return this.device.addressBytes + Number(bus.address !== null) + size;
    }
    const key = `${register.frame} ${size}`;
    const cost = costs.get(key) ?? framedCost(bus, register, size);
    costs.set(key, cost);
    return cost;
  }

  /** @param {RequestBits} request */
  asked(request) {
    return askedBits(this.image, request);
  }

  /**
   * The requests that are asked of some registers.
   * @param {number} first
   */
  askedOf(first, last = first) {
    const inside = this.device.requests.filter(({ slot }) => first <= slot && slot <= last);
    return inside.filter((request) => this.asked(request));
  }

  /**
   * The number of bytes in some registers.
   * @param {number} first
   * @param {number} last
   */
  length(first, last) {
    return this.slots[last].offset + this.slots[last].size - this.slots[first].offset;
  }

  /**
   * Selects a page, unless the chip is known to be on it.
   * @param {number | undefined} page
   */
  enter(page) {
    const { device, bus } = this;
    if (!device.pager || bus.unpaged || page === undefined || page === this.page) {
      return;
    }
    const { register, slot, base, kept, lsb } = device.pager;
    const held = slot === null ? 0n : gather(this.held, whole(this.slots[slot])) & BigInt(kept);
    const value = Array(register.size).fill(0);
    scatter(value, whole(register), held | BigInt(base) | (BigInt(page) << BigInt(lsb)));
    this.transactions.push(...readPager(device, bus));
    this.write(register, value);
    this.page = page;
  }

  /**
   * @param {Register} register
   * @param {number[]} data That of the register, and of any after it.
   */
  write(register, data) {
    const { device, bus } = this;
    const burst = data.length > register.size || span(device, register) > 1;
    if (isFramed(bus)) {
      this.transactions.push(...framedTransfer(bus, register, burst, data));
    } else {
      this.transactions.push({ sent: plain(device, subAddress(bus, register.address, burst), data) });
    }
  }

  /**
   * Writes some registers, and clears their requests. A rising edge goes out as 0, and then as 1
   * with its register alone.
   * @param {number} first
   * @param {number} last
   */
  writeRun(first, last) {
    const { image, slots } = this;
    const asked = this.askedOf(first, last).map((request) => ({ ...request, mask: this.asked(request) }));
    const edges = asked.filter((request) => request.edge);
    const clear = (/** @type {RequestBits} */ { offset, mask, idle }) =>
      (image[offset] = (image[offset] & ~mask) | (idle & mask));
    const pager = this.device.pager?.slot ?? -1;
    /** @type {(from: number, acting: RequestBits[]) => void} */
    const send = (from, acting) => {
      const [{ offset, page }, keys] = [slots[from], this.device.ties.keys.filter(({ locked }) => locked === first)];
      this.enter(page);
      keys.forEach(({ slot, bytes }) => this.write(slots[slot], bytes));
      this.write(slots[from], image.slice(offset, offset + this.length(from, last)));
      const wait = Math.max(0, ...acting.map((request) => request.wait));
      this.transactions.push(...(wait > 0 ? [{ sent: [], wait }] : []));
      if (first <= pager && pager <= last) {
        this.held.splice(slots[pager].offset, slots[pager].size, ...bytesOf(image, slots[pager]));
        this.page = undefined;
      }
      if (asked.some((request) => request.resets)) {
        [this.held, this.page] = [[...this.device.reset], undefined];
      }
    };
    edges.forEach(clear);
    send(
      first,
      asked.filter((request) => !request.edge),
    );
    asked.forEach(clear);
    if (edges.length > 0) {
      // A burst ends with the register that has the edge.
      edges.forEach(({ offset, mask }) => (image[offset] |= mask));
      send(last, edges);
      edges.forEach(clear);
    }
  }
}
