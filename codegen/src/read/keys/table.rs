//! The table of keys.

use regsmith_core::map::Covers;

use super::Form::{self, *};
use super::Key;
use super::Level::{self, *};
use crate::limits;
use crate::model::{Addressing, ByteOrder, Encoding, ReadStyle, Rounding};

/// Every key. Messages list a level's keys in this order, and give the first as an example.
#[rustfmt::skip]
pub static KEYS: &[Key] = &[
    // The device
    key("regsmith", &[Device], Version, "The version of the spec format: 1."),
    key("device", &[Device], Text,
        "The chip's name, which also names the generated files.").needed(),
    key("extends", &[Device], Text,
        "A spec that this one is laid over, by its path from this file's folder."),
    key("remove", &[Device], OneOrMore(&Text),
        "Parts of the extended spec to leave out, such as `registers.control.fields.mute`."),
    key("flat", &[Device], Flag,
        "Field names are unique across the chip, so the whole-chip images get every accessor."),
    key("address_bits", &[Device], Numbers(&[8, 16, 24, 32]),
        "The width of an address; unless stated, what the frames use, or else 8.").derived(),
    key("addressing", &[Device], Keyword(&words(ADDRESSINGS)),
        "`bytes` (default): a 16-bit register takes two addresses. `registers`: it takes one.")
        .derived(),
    key("byte_order", &[Device], Keyword(&words(BYTE_ORDERS)), BYTE_ORDER),
    key("page_select", &[Device], Text, "The field that selects the page, as `register.field`."),
    key("bus", &[Device], Keys(Bus), "How the chip is reached."),
    key("enums", &[Device], Named(&VALUES), "Named values that several fields share, by name."),
    key("layouts", &[Device], Named(&Keys(Layout)),
        "Fields that several registers share, by name."),
    key("registers", &[Device], Named(&Keys(Register)), "The registers, by name."),
    key("blocks", &[Device], Named(&Keys(Block)),
        "Groups of registers that can repeat as a whole, by name."),
    key("fields", &[Device], FIELDS, "Fields that span registers, by name."),
    key("rules", &[Device], List(&Keys(Rule)),
        "What the settings must keep to. A write that breaks one is refused."),
    key("variants", &[Device], Named(&Keys(Variant)), "The members of a chip family, by name."),
    key("commands", &[Device], Named(&Keys(Command)),
        "Opcodes that are sent in place of a sub-address, by name."),
    key("buffers", &[Device], Named(&Keys(Buffer)),
        "FIFOs and memories, which take or give any number of bytes."),
    key("procedures", &[Device], Named(&Keys(Procedure)),
        "Sequences such as a power-up, by name. Each becomes a function."),

    // Buses
    key("i2c", &[Bus], Keys(I2c), "The I2C interface.").derived(),
    key("spi", &[Bus], Keys(Spi), "The SPI interface.").derived(),
    key("address", &[I2c], OneOrMore(&Number(0, 0x7F)),
        "The 7-bit address, without the read/write bit. A list where pins choose, the first \
         being the default.").needed().derived(),
    key("read_flag", &[Spi], ADDRESS, "OR-ed into the address of a read.").derived(),
    key("write_flag", &[Spi], ADDRESS, "OR-ed into the address of a write.").derived(),
    key("address_mask", &[Spi], Number(1, u32::MAX),
        "The bits of an address that are sent.").derived(),
    key("dummy_bytes", &[Spi], DUMMY_BYTES,
        "The filler bytes between a read's address and data.").derived(),
    key("max_clock", &[I2c, Spi], Either(&Number(1, u32::MAX), &Frequency),
        "The fastest clock, such as `400kHz`. A bare number is in hertz.").derived(),
    key("read", &[I2c], Keyword(&words(READ_STYLES)),
        "`addressed` (default): sub-address, repeated start. `stop_first`: a stop in between. \
         `reply`: no sub-address; a readable register's address is its place in the reply.")
        .derived(),
    key("mode", &[Spi], Number(0, 3), "The SPI mode, 0 to 3.").derived(),
    key("burst_write", &[I2c, Spi], Either(&Flag, &Range),
        "Whether one write may cover several addresses, or the range in which it may. Off unless \
         stated.").derived(),
    key("burst_read", &[I2c, Spi], Either(&Flag, &Range),
        "Whether one read may cover several addresses, or the range in which it may. Off unless \
         stated.").derived(),
    key("burst_flag", &[I2c, Spi], ADDRESS, "OR-ed into the address of a burst.").derived(),
    key("max_burst", &[I2c, Spi], Number(1, 0xFFFF), "The most data bytes in a burst.").derived(),
    key("write_wrap", &[I2c, Spi], Number(1, 0xFFFF),
        "The chip's address counter wraps at multiples of this, so no written burst crosses one.").derived(),
    key("read_wrap", &[I2c, Spi], Number(1, 0xFFFF), "The same for reads.").derived(),
    key("page_select", &[I2c, Spi], Text,
        "The field that selects the page, where only this bus has pages."),

    // Frames
    key("write_frame", &[I2c, Spi, FrameSet], STEPS,
        "A write as the timing diagram shows it, such as `0b1 address.6:0 data`; or a list of steps.")
        .derived(),
    key("read_frame", &[I2c, Spi, FrameSet], STEPS,
        "A read, such as `{send: address.7:0, receive: data crc}`; or a list of steps.").derived(),
    key("command_frame", &[I2c, Spi, FrameSet], STEPS,
        "A command, such as `opcode.15:0 data crc`; or a list of steps."),
    key("frames", &[I2c, Spi], Named(&Keys(FrameSet)),
        "Further sets of frames, by name, for what picks one with `frame`."),
    key("crc", &[I2c, Spi], Keys(Crc), "The CRC or parity that the word `crc` stands for.").derived(),
    key("status", &[I2c, Spi], Text, "The entry under `layouts` that the words `status` fill."),
    key("send", &[Step], Text, "The words that the host sends, the first bit first.").short().derived(),
    key("receive", &[Step], Text,
        "The words that the chip sends: on I2C after those, on SPI from the same first clock.").derived(),
    key("wait", &[Step], Text, "A time such as `1ms`, as a step of its own.").derived(),
    key("width", &[Crc], Number(1, 32), "Its number of bits; 1 for parity.").needed().derived(),
    key("polynomial", &[Crc], Integer, "Such as `0x31`; 1 for parity.").needed().derived(),
    key("init", &[Crc], ADDRESS, "What it starts from; 0 unless stated.").derived(),
    key("reflect", &[Crc], Flag, "Bytes go in lowest bit first, and the result is reversed.").derived(),
    key("xor", &[Crc], ADDRESS, "Laid over the result; 1 for odd parity.").derived(),
    key("covers", &[Crc], Keyword(&words(COVERS)),
        "`data` (default). `line`: the other bits of its line. `step`: all that goes before it.").derived(),
    key("every", &[Crc], Number(1, limits::VALUE_BYTES as u32),
        "`data crc` is repeated for each so many bytes of data.").derived(),
    key("byte_order", &[Crc], Keyword(&words(BYTE_ORDERS)),
        "Which byte of a check value wider than 8 bits goes first; `big` unless stated.").derived(),

    // Registers, and what shares their keys
    key("address", &[Register], Integer,
        "Its first sub-address. In a block, it counts from the block's.").needed().derived(),
    key("address", &[Block], Integer,
        "The address from which its registers count; 0 unless stated."),
    key("address", &[Buffer], ADDRESS, "Its sub-address.").needed(),
    key("page", &[Register, Block, Buffer], Number(0, 0xFF),
        "Its page. Without one, it shows on all."),
    key("width", &[Register, Layout, Payload], Number(1, 8 * limits::VALUE_BYTES as u32),
        "Its number of bits; 8 unless stated. Whole bytes, unless its frame names the bits.").derived(),
    key("byte_order", &[Register, Payload], Keyword(&words(BYTE_ORDERS)), BYTE_ORDER).derived(),
    key("access", &[Register, Buffer], Access,
        "`rw` (default), `ro` (read-only) or `wo` (write-only).").derived(),
    key("reset", &[Register], Either(&OneOrMore(&Integer), &Named(&Text)),
        "Its value after a reset; `x` digits count as 0. Leave it out if it is unknown. An array \
         takes one value or a list. Where it depends on a field: `{by: standard, pal: 0x0A}`.").derived(),
    key("volatile", &[Register], Flag,
        "The chip may change it, so it is read again before each modify and never resent unasked."),
    key("count", &[Register, Block, Field], Number(1, limits::REGISTERS as u32),
        "Repeats it, with elements numbered from 0."),
    key("index", &[Register, Block], List(&Text),
        "Repeats it, with a name for each element in address order."),
    key("index", &[Field], List(&Text), "Repeats it, with a name for each element from the lowest bits up."),
    key("stride", &[Field], Number(1, u32::MAX), "The bits from one element to the next; its width unless stated."),
    key("stride", &[Register, Block], Number(1, u32::MAX), "The address step between elements."),
    key("write_before", &[Register], OneOrMore(&Text),
        "A register, or a list, that this one must precede when both are sent."),
    key("write_last", &[Register], Flag, "It is sent after all other registers."),
    key("latched_by", &[Register], Text,
        "A write of it takes effect when this register is written, which therefore always follows."),
    key("unlocked_by", &[Register], OneOrMore(&Text),
        "A key register, or a list, that goes out directly before each write of it."),
    key("when", &[Register, Block, Field], TESTS,
        "It exists only while these fields hold these values. Views that exclude each other may overlap."),
    key("overlaps", &[Register, Buffer], Flag,
        "It shares its address with registers on purpose. A register with this is read-only."),
    key("layout", &[Register], Text, "An entry under `layouts`, in place of `width` and `fields`."),
    key("fields", &[Register, Layout, Payload], FIELDS,
        "Its fields, by name. A bare `6` or `5:0` gives the bits."),
    key("registers", &[Block], Named(&Keys(Register)), "Its registers, by name.").needed(),
    key("fields", &[Block], FIELDS, "Fields that span its registers, by name."),
    key("burst", &[Buffer], Flag, "A transfer of several bytes counts as a burst."),
    key("size", &[Buffer], Number(1, u32::MAX),
        "Makes it a memory of so many bytes, in which the caller gives an offset."),

    // Fields
    key("bits", &[Field], Bits,
        "`6` or `5:0`. A split field lists `register.5:0` slices, the most significant first.")
        .needed_unless(&["read_bits"]).short().derived(),
    key("read_bits", &[Field], Bits, "Where it is read back, if not where it is written."),
    key("access", &[Field], Access,
        "`rw`, `ro` or `wo`; by default, whatever its registers allow.").derived(),
    key("signed", &[Field], Flag, "Its code is a two's complement number."),
    key("encoding", &[Field], Keyword(&words(ENCODINGS)),
        "How its bits stand for a number. Users see the number, and `range` and `scale` count in it."),
    key("values", &[Field], Either(&VALUES, &Text),
        "Names for its codes, or an entry under `enums`. An unlisted code cannot be written."),
    key("range", &[Field], OneOrMore(&Range),
        "The numbers that may be written, such as `4..59`, both ends included; or a list of such runs."),
    key("scale", &[Field], Keys(Scale), "The physical quantity that its codes stand for."),
    key("fixed", &[Field], Either(&Integer, &Flag),
        "The code that is always written. The field then has no accessors."),
    key("trigger", &[Field], SideEffect,
        "A written 1 starts an action, and is sent only when asked for. `rising_edge` writes 0 \
         and then 1.").derived(),
    key("resets", &[Field], Either(&Flag, &Keyword(&["all"])),
        "The trigger resets the chip. `true`: every register but its own. `all`: that one too."),
    key("on_write", &[Field], SideEffect,
        "What a written 1 does to the bit. It is sent only when asked for.").derived(),
    key("on_write_zero", &[Field], SideEffect,
        "What a written 0 does to the bit. It is written as 1 unless a 0 is asked for.").derived(),
    key("wait", &[Field], Text,
        "The time that its trigger or side effect takes, such as `2ms`. Nothing is sent meanwhile."),
    key("on_read", &[Field], Keyword(&words(ON_READ)),
        "A read clears it, so its register is read only when asked for."),
    key("mirrors", &[Field], Bits, "The bits that this read-only field repeats."),
    key("code", &[Value], Codes,
        "A code, a pattern such as `0b11x`, a range, or a list of them. The first is written. \
         `rest` stands for all other codes.")
        .needed().short().derived(),
    key("aliases", &[Value], OneOrMore(&Text), "A further name for it, or a list."),

    // Scales
    key("unit", &[Scale], Text, "The unit, such as `dB`."),
    key("by", &[Scale], Text,
        "A field whose value chooses the `step`, and the `offset` too if that is a mapping."),
    key("step", &[Scale], Either(&Quantity, &Named(&Quantity)),
        "The quantity per code: a decimal or a fraction, with or without its unit: `1/16`, \
         `12.5kHz`. With `by`, one for each value of that field.").needed_unless(&["points"]),
    key("offset", &[Scale], Either(&Quantity, &Named(&Quantity)), "The quantity at code 0; 0 unless stated."),
    key("points", &[Scale], Named(&Quantity),
        "Codes with their quantities, joined by straight lines; in place of `step`."),
    key("round", &[Scale], Keyword(&words(ROUNDINGS)),
        "`nearest` (default). `down` never gives more than the quantity asked for, and `up` never less."),
    key("approximate", &[Scale], Flag, "The datasheet gives only these landmarks."),

    // Rules and variants
    key("name", &[Rule], Text, "The name by which errors and extending specs refer to it."),
    key("when", &[Rule], TESTS,
        "Fields, each with a value, a pattern or a list. The rule applies when all match."),
    key("require", &[Rule], TESTS, "Fields, each with the values that it must then hold.").needed(),
    key("fixed", &[Variant], TESTS,
        "Fields, each with the value that it must hold. They get no setter."),
    key("allow", &[Variant], TESTS, "Fields, each with the list of values that it is narrowed to."),

    // Commands
    key("opcode", &[Command], WORD,
        "Sent in place of a sub-address, with no mask or flag.").needed(),
    key("input", &[Command], Keys(Payload), "The bytes that follow the opcode."),
    key("output", &[Command], Keys(Payload), "The bytes that the chip answers."),
    key("dummy_bytes", &[Command], DUMMY_BYTES, "The filler bytes before the answer, on SPI."),
    key("resets", &[Command], Flag, "It resets the chip."),
    key("wait", &[Command], Text, "The time that it takes, such as `15ms`."),
    key("frame", &[Register, Block, Buffer, Command], Text,
        "An entry under the bus's `frames`, in place of the bus's own frames."),

    // Procedures
    key("steps", &[Procedure], List(&Keys(Instruction)), "Its steps, in order.").needed(),
    key("set", &[Instruction], Named(&Text),
        "Fields, each with a value: one update, which is sent before the next step."),
    key("send", &[Instruction], OneOrMore(&Text),
        "`all`, or registers that are sent whether they have changed or not."),
    key("wait", &[Instruction], Text, "A time to let pass, such as `2ms`."),
    key("expect", &[Instruction], TESTS,
        "Fields that are read once, each with the values that it must hold."),
    key("until", &[Instruction], TESTS, "Fields that are read until each holds one of its values."),
    key("timeout", &[Instruction], Text, "The time after which `until` fails."),
    key("every", &[Instruction], Text,
        "The time between the reads of `until`; unless stated, 1 ms or a tenth of a short `timeout`."),
    key("command", &[Instruction], Text, "A command to send."),
    key("input", &[Instruction], Either(&Named(&Text), &Integer),
        "The command's fields, each with a value; or one number, if it has none."),

    // Warnings and prose
    key("accept", &[I2c, Spi, Field], OneOrMore(&Warning), ACCEPT).derived(),
    key("accept", &[Register, Rule, Variant], OneOrMore(&Warning), ACCEPT),
    key("doc", DESCRIBED, Text, "What it is, as plain text. Every output shows it."),
    key("source", DESCRIBED, Text, "Where the datasheet has it."),
    key("uncertain", DESCRIBED, Text, "The reason to doubt this reading of the datasheet."),
];

// The keywords of a key, each with what the reader makes of it.
/// The keywords of `addressing`.
pub const ADDRESSINGS: [(&str, Addressing); 2] = [
    ("bytes", Addressing::Bytes),
    ("registers", Addressing::Registers),
];
/// The keywords of `byte_order`.
pub const BYTE_ORDERS: [(&str, ByteOrder); 2] =
    [("big", ByteOrder::Big), ("little", ByteOrder::Little)];
/// The keywords of `read`.
pub const READ_STYLES: [(&str, ReadStyle); 3] = [
    ("addressed", ReadStyle::Addressed),
    ("stop_first", ReadStyle::StopFirst),
    ("reply", ReadStyle::Reply),
];
/// The keywords of `covers`.
pub const COVERS: [(&str, Covers); 3] = [
    ("data", Covers::Data),
    ("line", Covers::Line),
    ("step", Covers::Step),
];
/// The keywords of `encoding`.
pub const ENCODINGS: [(&str, Encoding); 3] = [
    ("bcd", Encoding::Bcd),
    ("gray", Encoding::Gray),
    ("sign_magnitude", Encoding::SignMagnitude),
];
/// The keywords of `round`.
pub const ROUNDINGS: [(&str, Rounding); 3] = [
    ("nearest", Rounding::Nearest),
    ("down", Rounding::Down),
    ("up", Rounding::Up),
];
pub const ON_READ: [(&str, ()); 1] = [("clear", ())];

// What several rows share.
const WORD: Form = Number(0, 0xFFFF);
const ADDRESS: Form = Number(0, u32::MAX);
const STEPS: Form = OneOrMore(&Keys(Step));
const DUMMY_BYTES: Form = Number(0, limits::DUMMY_BYTES as u32);
const FIELDS: Form = Named(&Keys(Field));
const VALUES: Form = Named(&Keys(Value));
const TESTS: Form = Named(&OneOrMore(&Text));
const DESCRIBED: &[Level] = &[
    Device,
    I2c,
    Spi,
    Register,
    Block,
    Layout,
    Field,
    Value,
    Rule,
    Variant,
    Command,
    Payload,
    Buffer,
    Procedure,
    Instruction,
];
const BYTE_ORDER: &str =
    "Which byte of a value wider than 8 bits goes first: the most or the least significant.";
const ACCEPT: &str =
    "The code of a warning about this part that is to be left out, or a list of them.";

const fn key(
    name: &'static str,
    levels: &'static [Level],
    form: Form,
    meaning: &'static str,
) -> Key {
    Key {
        name,
        levels,
        form,
        meaning,
        needed_unless: None,
        derived: false,
        short: false,
    }
}

const fn words<T: Copy, const N: usize>(choices: [(&'static str, T); N]) -> [&'static str; N] {
    let (mut words, mut at) = ([""; N], 0);
    while at < N {
        words[at] = choices[at].0;
        at += 1;
    }
    words
}
