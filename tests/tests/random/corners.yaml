# Sound specs at the edges of the format, each without its `regsmith: 1`.
---
device: NothingAtAll
---
device: OnlyBuses
bus: {i2c: {address: 9, read: reply}, spi: {}}
---
device: OnlyVariants
variants: {one: {}, two: {}}
---
device: OnlyReadOnly
flat: true
registers: {status: {address: 0, access: ro, reset: 1, fields: {ready: 0}}}
variants: {one: {}}
---
device: OnlyWriteOnly
registers: {control: {address: 0, access: wo}}
---
device: OnlyPager
flat: true
page_select: page
registers: {bank: {address: 0, fields: {page: {bits: 0, values: {low: 0, high: 1}, scale: {step: 1}}}}}
---
device: WriteOnlyPager
byte_order: little
page_select: page
registers:
  bank: {address: 0, access: wo, width: 64, reset: 0xFF00, fields: {page: 63:56, key: {bits: 7:0, fixed: 0xA5}}}
  paged: {address: 8, page: 255}
---
device: PagerInLayout
page_select: page
layouts: {banked: {fields: {page: 1:0, busy: {bits: 7, access: ro}}}}
registers: {bank: {address: 0, layout: banked, reset: 0}}
---
device: PagerOfDevice
page_select: page
registers: {bank: {address: 0, count: 1}}
fields: {page: bank_0.1:0}
---
device: Unused
flat: true
enums: {idle: {only: 0}, full: {low: 0..127, high: 128..255}}
layouts:
  idle: {fields: {mode: {bits: 1:0, values: {one: 1}, scale: {step: 2}}, gain: {bits: 7:2, scale: {step: 1}}}}
  empty: {}
---
device: OneElement
flat: true
registers:
  numbered: {address: 0, count: 1, reset: [0], fields: {low: 0, across: [numbered.7, named.7]}}
  named: {address: 1, index: [only], reset: 0, fields: {high: 1}}
blocks:
  outer:
    address: 2
    count: 1
    stride: 1
    registers: {inner: {address: 0, count: 1, fields: {bit: 0}}}
    fields: {own: inner.7}
  plain: {address: 3, registers: {inner: {address: 0, fields: {flag: 0}}}, fields: {own: inner.7}}
variants: {one: {fixed: {low: 1, across: 0, high: 0, bit: 1, plain_own: 1}}}
---
device: WideEnums
flat: true
byte_order: big
enums:
  huge: {zero: 0, top: 0x8000_0000_0000_0000, most: 0xFFFF_FFFF_FFFF_FFFF}
  word: {most: 0xFFFF_FFFF}
  byte: {low: 0..127, high: 128..255}
  tiny: {zero: 0}
  nearly: {most: 1..255}
  odd: {odd: 0bxxx1, even: 0bxxx0}
registers:
  a: {address: 0, width: 64, fields: {huge: {bits: 63:0, values: huge, scale: {step: 1}}}}
  b: {address: 8, width: 64, fields: {word: {bits: 31:0, values: word}, byte: {bits: 39:32, values: byte}}}
  c: {address: 16, width: 64, fields: {tiny: {bits: 63:0, values: tiny, scale: {step: 1}}}}
  d: {address: 24, width: 64, fields: {wider: {bits: 63:16, values: byte, scale: {step: 1}}}}
  e: {address: 32, fields: {nearly: {bits: 7:0, values: nearly, scale: {step: 1}}}}
  f: {address: 33, fields: {odd: {bits: 3:0, values: odd}, single: {bits: 4, values: {any: 0bx}}}}
rules:
  - {when: {huge: most}, require: {byte: high}}
---
device: Scales
flat: true
byte_order: big
registers:
  a:
    address: 0
    fields:
      flag: {bits: 0, scale: {unit: V, step: 3.3}}
      flag_points: {bits: 1, scale: {points: {0: 1, 1: -1}}}
      sign: {bits: 2, signed: true, scale: {step: 1}}
      one_code: {bits: 4:3, range: 2..2, scale: {step: 1}}
      zero_flag: {bits: 5, range: 0..0, scale: {step: 1}}
      two_codes: {bits: 7:6, range: 0..1, scale: {step: 3.14159265358979, offset: -0.0}}
  b: {address: 1, width: 64, fields: {most: {bits: 63:0, scale: {step: 1e-300, offset: 1e200}}}}
  c: {address: 9, width: 64, fields: {least: {bits: 63:0, signed: true, range: -9223372036854775808..0, scale: {step: -1/3}}}}
  d: {address: 17, fields: {byte: {bits: 7:0, range: 0..255, scale: {step: 0.1234567890123456789}}}}
---
device: Fixed
flat: true
byte_order: little
registers:
  all: {address: 0, width: 64, fields: {everything: {bits: 63:0, fixed: 0xFFFF_FFFF_FFFF_FFFF}}}
  low: {address: 8, fields: {negative: {bits: 3:0, signed: true, fixed: -1}}}
fields: {across: {bits: [low.7, low.5], fixed: 2}}
rules: [{require: {negative: -1}}]
variants: {one: {fixed: {negative: -1}}}
---
device: Commands
byte_order: big
commands:
  bare: {opcode: 0}
  empty: {opcode: 1, input: {}, output: {}}
  wide: {opcode: 2, input: {width: 64, fields: {all: 63:0}}, output: {width: 64, fields: {all: {bits: 63:0, signed: true}}}}
  fixed: {opcode: 3, input: {width: 64, fields: {all: {bits: 63:0, fixed: 0xFFFF_FFFF_FFFF_FFFF}}}}
  zero: {opcode: 4, input: {fields: {none: {bits: 7:0, fixed: 0}}}}
  scaled: {opcode: 5, input: {fields: {new: {bits: 3:0, scale: {step: 2}}, default: 4}}, output: {fields: {new: {bits: 0, values: {a: 0}}}}}
---
device: Sides
flat: true
layouts:
  mixed: {fields: {plain: 3:0}}
  cleared: {fields: {event: {bits: 0, on_read: clear}}}
  halves: {fields: {shown: {bits: 0, access: ro}}}
registers:
  only_read: {address: 0, reset: 1, fields: {seen: {bits: 7:0, access: ro}}}
  only_written: {address: 1, reset: 1, fields: {told: {bits: 7:0, access: wo}}}
  first: {address: 2, access: ro, layout: mixed, reset: 1}
  second: {address: 2, access: wo, layout: mixed, reset: 2}
  third: {address: 3, access: ro, layout: cleared}
  fourth: {address: 4, layout: halves}
  fifth: {address: 5, access: ro, layout: halves, reset: 1}
  elsewhere: {address: 6, fields: {back: {read_bits: 1:0}, away: first.7}}
---
device: LastAddresses
address_bits: 16
bus: {spi: {max_clock: 4294967295, max_burst: 65535, burst_write: true, dummy_bytes: 8, read_flag: 0x8000, address_mask: 0x7FFF}}
registers: {last: {address: 0xFFFF, reset: 0xFF}}
commands: {last: {opcode: 0xFFFF, output: {}, dummy_bytes: 8}}
---
device: LongReply
flat: true
bus: {i2c: {address: 9, read: reply}}
registers: {far: {address: 0xFF, count: 1, fields: {event: {bits: 0, on_read: clear}}}}
---
device: Digits
flat: true
registers:
  "1": {address: 0, index: ["0", "1_2", "-1"], fields: {"2": {bits: 3:0, values: {"1": 1, "1.5": 2, "15": 3, 2_x: 4}}}}
  a_1_b: {address: 3, fields: {_private: 0, trailing_: 1, two__gaps: 2, ABC: 3, a: 4}}
  x_y_z: {address: 4}
variants: {"1": {fixed: {a: 1}}}
