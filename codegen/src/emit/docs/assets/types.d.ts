// The data that data.rs writes for a device, and the calculator's state. A code is a decimal string.

/** Adjacent bits in one byte of an image. */
type Piece = [offset: number, msb: number, lsb: number];
/** The codes `c` for which `c & mask` lies between `low` and `high`. */
type Codes = [mask: string, low: string, high: string];
type Patch = [offset: number, mask: number, value: number];

type Curve =
  { step: [number, number]; offset: number; min: string; max: string } | { points: [code: string, quantity: number][] };

interface Scale {
  unit: string;
  approximate: boolean;
  rounding: "Nearest" | "Down" | "Up";
  /** Nothing lies between the two numbers of each. */
  gaps: [below: string, above: string][];
  /** The curve for some codes of the field's `by`. Without that, there is one. */
  cases: { name: string; codes: Codes[]; curve: Curve }[];
}

/** A scale with the curve that holds. */
type ChosenScale = Scale & Scale["cases"][number];

/** A field whose value chooses a view or a curve, with its bits in the write image and in the read image. */
interface Chooser {
  field: string;
  pieces: Piece[];
  read: Piece[];
}

/** What must hold for a register or a field to exist. */
interface View {
  /** "while mode is lora" */
  text: string;
  tests: (Test & Chooser)[];
}

/** What the codes of a field mean. */
interface Kind {
  width: number;
  signed: boolean;
  fixed: boolean;
  /** Whether it is a byte string, whose pieces are in their order on the wire. */
  bytes?: true;
  /** The codes that may be written. */
  allowed: Codes[];
  encoding?: "Bcd" | "Gray" | "SignMagnitude";
  /** The numbers that may be entered. */
  runs: [low: string, high: string][];
  /** The name of every code that `values` lacks, with the first of them. */
  rest?: { name: string; code: string };
  values: { name: string; code: string; codes: Codes[] }[] | null;
  scale: Scale | null;
}

interface Field {
  name: string;
  anchor: string;
  /** An index into the device's `kinds`. */
  kind: number;
  /** Most significant first. */
  pieces: Piece[];
  view?: View;
  /** The field that chooses its scale's curve. */
  by?: Chooser;
}

/** A register, or a command's input or output with the opcode as its address. */
interface Register {
  name: string;
  /** Its name in the URL. */
  key: string;
  address: number;
  page?: number;
  offset: number;
  size: number;
  /** Its number of bits, if those are no whole bytes. */
  width?: number;
  /** An index into the `frames` of a bus; 0 if it is left out. */
  frame?: number;
  little?: true;
  view?: View;
  /** Whether it is a second way to read addresses that others have. */
  overlaps?: true;
  last?: true;
  noBridge?: true;
  noReset?: true;
  volatile?: true;
}

/** The write image, the read image, the inputs of commands or their outputs. */
interface Space {
  key: "w" | "r" | "i" | "o";
  start: number[];
  registers: Register[];
  fields: Field[];
  /** Those that share their addresses with the registers. The calculator takes none of their bytes. */
  buffers?: { name: string; address: number; size: number; page: number | null }[];
}

interface Test {
  field: string;
  pieces: Piece[];
  codes: Codes[];
}

interface Variant {
  name: string;
  key: string;
  forced: Patch[];
  limits: Test[];
}

/** The bits `msb:lsb` of something. `value` is a constant's. The length of `data` and `checked` is open. */
type Word = [kind: Bit["kind"] | "checked" | "big" | "little", msb: number, lsb: number, value: number];

/** One bit of a line. */
interface Bit {
  kind: "constant" | "address" | "burst" | "data" | "status" | "check" | "pad";
  /** Its number in the address, the check value or the data byte; a constant's value. */
  number: number;
  /** Which data byte. */
  offset: number;
}

interface Step {
  send: Word[];
  receive: Word[];
  /** In microseconds. */
  wait: number;
}

interface Frame {
  steps: Step[];
  bursts: boolean;
  /** For a command, the bytes of its input and of its output. */
  command: [number, number] | null;
}

interface Crc {
  width: number;
  polynomial: number;
  init: number;
  reflect: boolean;
  xor: number;
  covers: "data" | "line" | "step";
  every: number;
  little: boolean;
}

interface Framing {
  /** Pairs of a write and a read, or of a command and nothing. */
  frames: [Frame, Frame][];
  crc: Crc;
}

/** What the steps of a frame have carried. */
interface Values {
  address: number;
  /** The bits of the address that they had. */
  known: number;
  burst: boolean | undefined;
  /** What was sent and what was received. */
  data: number[][];
}

/** What the host does. With no bytes at all, it only waits. */
interface Transaction {
  sent: number[];
  /** The bytes that it then reads, on I2C. */
  reads?: number;
  /** The microseconds that it waits afterwards. */
  wait?: number;
}

/** A pasted transaction of a chip with frames. */
interface Seen {
  line: number;
  bus: FramedBus;
  sent: number[];
  reads: number;
  /** Empty if the paste leaves the answer out. */
  received: number[];
}

/** Picks the register that passes a test. */
type Finder = (registers: Register[], test: (register: Register) => boolean) => Register | undefined;

type FramedBus = Bus & { framing: Framing };

interface Bus {
  /** The 7-bit I2C address; null on SPI. */
  address: number | null;
  /** The addresses that a written burst may cover. */
  bursts: [number, number] | null;
  readBursts: [number, number] | null;
  /** Null where a transfer is a sub-address and then bytes. */
  framing: Framing | null;
  maxBurst: number | null;
  burstFlag: number;
  addressMask: number;
  writeFlag: number;
  readFlag: number;
  dummyBytes: number;
  /** Whether an I2C read has a stop after its sub-address. */
  stopsFirst: boolean;
  /** For writes and for reads, the number at whose multiples the address counter wraps; or 0. */
  wraps: [number, number];
  /** Whether the pages are a matter of the chip's other bus. */
  unpaged: boolean;
}

/** Bits that ask for an action instead of holding a setting. */
interface RequestBits {
  slot: number;
  offset: number;
  mask: number;
  /** What they are written as unless they are asked for. */
  idle: number;
  edge: boolean;
  resets: boolean;
  resetsItself: boolean;
  /** The microseconds that the action takes. */
  wait: number;
}

/** What ties registers to each other. The numbers are indices into the write image's registers. */
interface Ties {
  /** When the first is to be sent, so is the second. One pass in order finds all. */
  follows: [number, number][];
  latches: [latched: number, latch: number][];
  /** In the order in which they go out. */
  keys: { locked: number; slot: number; bytes: number[] }[];
  /** What a reset that spares the register `by` loads. */
  reloads: { slot: number; by: number | null; cases: [Test, number[]][] }[];
}

interface Device {
  spaces: [write: Space, read: Space, inputs: Space, outputs: Space];
  kinds: Kind[];
  addressBytes: number;
  byteAddressed: boolean;
  buses: Bus[];
  /** The write image as the chip holds it after a reset. */
  reset: number[];
  order: [before: number, after: number][];
  requests: RequestBits[];
  /** If the page register has settings, it is in the write image at `slot`, and a change of page has bits to keep. */
  pager: { register: Register; slot: number | null; kept: string; base: string; lsb: number; width: number } | null;
  ties: Ties;
  rules: { name: string; anchor: string; doc: string; when: Test[]; require: Test[] }[];
  variants: Variant[];
}

/** A space with the bytes that the user has given it. */
interface Sheet extends Space {
  /** Whether it goes to the chip. */
  outgoing: boolean;
  image: number[];
  /** For each byte, its register. */
  owners: Register[];
  /**
   * The registers in which the user has entered something. Only these are decoded in what comes from
   * the chip, and a volatile one among them is sent even if it holds its reset value.
   */
  given: Set<Register>;
  /** What the user has set in the form. A view among these must exist. */
  entered: Set<Register | Field>;
}

interface State {
  device: Device;
  sheets: Sheet[];
  /** The sheet on show. */
  sheet: Sheet;
  bus: Bus | undefined;
  variant: Variant | undefined;
  /** Whether every register is written, rather than those that differ after a reset. */
  everything: boolean;
}

interface Problem {
  text: string;
  anchor?: string;
}

interface Window {
  regsmithDevice?: Device;
}
