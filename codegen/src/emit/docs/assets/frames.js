// Frames, bit by bit, as core/src/frame puts them together and takes them apart.

/**
 * The numbers from `msb` down to `lsb`.
 * @param {number} msb
 * @param {number} lsb
 */
function downFrom(msb, lsb) {
  return Array.from({ length: msb - lsb + 1 }, (_, at) => msb - at);
}

/**
 * Each bit of a line, where its data has `size` bytes.
 * @param {Word[]} words
 * @param {Crc} crc
 * @param {number} size
 * @returns {Bit[]}
 */
function bitsOf(words, crc, size) {
  /** @type {(kind: Bit["kind"], numbers: number[]) => Bit[]} */
  const run = (kind, numbers) => numbers.map((number) => ({ kind, number, offset: 0 }));
  /** @type {(offset: number, number: number) => Bit} */
  const data = (offset, number) => ({ kind: "data", number: number % 8, offset });
  const check = run("check", downFrom(crc.width - 1, 0));
  return words.flatMap(([kind, msb, lsb, value]) => {
    const numbers = downFrom(msb, lsb);
    switch (kind) {
      case "constant":
        return run(
          kind,
          numbers.map((number) => (value >> number) & 1),
        );
      case "big":
        return numbers.map((number) => data(size - 1 - (number >> 3), number));
      case "little":
        return numbers.map((number) => data(number >> 3, number));
      case "data":
      case "checked":
        return [...Array(size).keys()].flatMap((offset) => {
          const ends = kind === "checked" && (offset + 1 === size || (offset + 1) % (crc.every || 1) === 0);
          return [...downFrom(7, 0).map((number) => data(offset, number)), ...(ends ? check : [])];
        });
      default:
        return run(kind, numbers);
    }
  });
}

/**
 * The check value of some bits, as it goes on the wire.
 * @param {Crc} crc
 * @param {number[]} bits
 */
function checkValue(crc, bits) {
  const spare = 32 - crc.width;
  let sum = crc.init << spare;
  for (let at = 0; at < bits.length; at += 8) {
    const byte = bits.slice(at, at + 8);
    for (const bit of crc.reflect ? byte.reverse() : byte) {
      sum = (sum << 1) ^ (sum >>> 31 === bit ? 0 : crc.polynomial << spare);
    }
  }
  /** @type {(value: number, group: number) => number} Reverses the order of groups of bits. */
  const mirror = (value, group) =>
    downFrom(32 / group - 1, 0).reduce((all, at) => (all >>> group) | ((value >>> (at * group)) << (32 - group)), 0);
  const value = (crc.reflect ? mirror(sum, 1) : sum >>> spare) ^ crc.xor;
  return crc.little ? mirror(value, 8) >>> spare : value >>> 0;
}

/** @type {(bytes: number[], at: number) => number} */
const bitAt = (bytes, at) => (bytes[at >> 3] >> (7 - (at % 8))) & 1;

/** A step with all that fixes its length. Of each pair, the first is what is sent. */
export class Exchange {
  /**
   * @param {FramedBus} bus
   * @param {Step} step
   * @param {number[]} sizes The bytes of data on each line.
   */
  constructor({ address, framing: { crc } }, step, sizes) {
    this.chip = address;
    this.crc = crc;
    this.lines = [step.send, step.receive].map((words, side) => bitsOf(words, crc, sizes[side]));
    const lengths = this.lines.map((bits) => Math.ceil(bits.length / 8));
    /** The bytes of each line. On SPI the shorter is padded. */
    this.lengths = address === null ? lengths.map(() => Math.max(...lengths)) : lengths;
  }

  /**
   * The bytes that the host sends.
   * @param {number} address
   * @param {boolean} burst
   * @param {number[]} data
   */
  put(address, burst, data) {
    const bytes = Array(this.lengths[0]).fill(0);
    const set = (/** @type {number} */ at, /** @type {number} */ bit) =>
      (bytes[at >> 3] |= (bit & 1) << (7 - (at % 8)));
    this.lines[0].forEach(({ kind, number, offset }, at) => {
      const sources = {
        constant: number,
        address: address >>> number,
        burst: Number(burst),
        data: (data[offset] ?? 0) >> number,
      };
      set(at, { ...sources, check: 0, pad: 0, status: 0 }[kind]);
    });
    for (const { end, wanted } of this.checks(0, [bytes, []])) {
      downFrom(this.crc.width - 1, 0).forEach((number) => set(end - number, wanted >>> number));
    }
    return bytes;
  }

  /**
   * Takes a line apart, into `values`. Gives whether its constants and its address agree.
   * @param {number} side
   * @param {number[]} bytes
   * @param {Values} values
   */
  take(side, bytes, values) {
    return this.lines[side].every(({ kind, number, offset }, at) => {
      const bit = bitAt(bytes, at);
      if (kind === "address" && (values.known >>> number) & 1) {
        return ((values.address >>> number) & 1) === bit;
      } else if (kind === "address") {
        values.address |= bit << number;
        values.known |= 1 << number;
      } else if (kind === "burst") {
        values.burst = bit === 1;
      } else if (kind === "data" && offset in values.data[side]) {
        values.data[side][offset] |= bit << number;
      }
      return kind !== "constant" || bit === number;
    });
  }

  /**
   * The check values of one line: where each ends, what stands there, and what should.
   * @param {number} wantedSide
   * @param {number[][]} lines The bytes of both.
   */
  checks(wantedSide, lines) {
    const { crc, chip } = this;
    /** @type {{ end: number, found: number, wanted: number }[]} */
    const checks = [];
    /** @type {number[]} */
    const covered = [];
    for (const side of crc.covers === "step" && wantedSide === 1 ? [0, 1] : [wantedSide]) {
      const [bits, bytes] = [this.lines[side], lines[side]];
      if (chip !== null && crc.covers !== "data" && bits.length > 0) {
        covered.push(...downFrom(7, 0).map((number) => (((chip << 1) | side) >> number) & 1));
      }
      const settle = (/** @type {number} */ end) => {
        const wanted = checkValue(crc, covered.splice(0));
        const found = downFrom(crc.width - 1, 0).reduce((high, number) => 2 * high + bitAt(bytes, end - number), 0);
        checks.push(...(side === wantedSide ? [{ end, found, wanted }] : []));
      };
      const ends = bits.map(({ kind, number }) => kind === "check" && number === 0);
      // Unless it covers the step, the last check value takes in what follows it.
      const last = crc.covers === "step" ? -1 : ends.lastIndexOf(true);
      bits.forEach(({ kind }, at) => {
        const counts = crc.covers !== "data" && kind !== "check" && !(kind === "pad" && chip === null);
        if (ends[at] && at !== last) {
          settle(at);
        } else if (kind === "data" || counts) {
          covered.push(bitAt(bytes, at));
        }
      });
      if (last >= 0) {
        settle(last);
      }
    }
    return checks;
  }
}

/**
 * @param {Bus | undefined} bus
 * @returns {bus is FramedBus}
 */
export function isFramed(bus) {
  return Boolean(bus?.framing);
}

/**
 * The write or the read of a register, or the frame of a command.
 * @param {FramedBus} bus
 * @param {Register} register
 */
export function frameOf(bus, register, side = 0) {
  return bus.framing.frames[register.frame ?? 0][side];
}

/**
 * The transactions that write `data` from a register on, or that send a command. With no data, they read the register.
 * @param {FramedBus} bus
 * @param {Register} register
 * @param {boolean} burst
 * @param {number[]} [data]
 * @returns {Transaction[]}
 */
export function framedTransfer(bus, register, burst, data) {
  const { steps, bursts, command } = frameOf(bus, register, Number(!data));
  return steps.map((step) => {
    const exchange = new Exchange(bus, step, command ?? (data ? [data.length, 0] : [0, register.size]));
    const sent = exchange.put(register.address, burst && bursts, data ?? []);
    return { sent, reads: bus.address === null ? 0 : exchange.lengths[1], wait: step.wait };
  });
}

/**
 * The bytes on the wire of a write of `size` bytes, I2C address bytes included.
 * @param {FramedBus} bus
 * @param {Register} register
 * @param {number} size
 */
export function framedCost(bus, register, size) {
  const lengths = frameOf(bus, register).steps.map((step) => new Exchange(bus, step, [size, 0]).lengths);
  const messages =
    bus.address === null ? lengths.map(([sent]) => sent) : lengths.flat().map((bytes) => bytes && bytes + 1);
  return messages.reduce((sum, bytes) => sum + bytes, 0);
}
