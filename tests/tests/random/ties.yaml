# Sound specs that use encodings, views, latches, keys and procedures in odd combinations.
---
device: Encodings
byte_order: big
addressing: registers
registers:
  wide_gray: {address: 0, width: 64, reset: 0, fields: {gray: {bits: 63:0, encoding: gray}}}
  wide_sign: {address: 1, width: 64, fields: {size: {bits: 63:0, encoding: sign_magnitude, scale: {unit: V, step: 1/3}}}}
  wide_bcd: {address: 2, width: 32, fields: {digits: {bits: 31:0, encoding: bcd, scale: {unit: Hz, step: 10, round: up}}}}
  tiny:
    address: 3
    fields:
      one_digit: {bits: 1:0, encoding: bcd}
      two: {bits: 3:2, encoding: sign_magnitude, range: [-1..-1, 1..1]}
      held: {bits: 7:4, encoding: gray, fixed: 3}
  seen: {address: 4, access: ro, fields: {year: {bits: 7:0, encoding: bcd, scale: {step: 1, offset: 2000}}}}
  energy: {address: 11, width: 40, fields: {energy: {bits: 39:0, signed: true, scale: {unit: J, step: 0.5}}}}
  gapped: {address: 12, fields: {level: {bits: 5:0, range: [0..1, 20..30], scale: {points: {5: 1, 20: 2}}}}}
  high: {address: 5}
  low: {address: 6}
  seen_high: {address: 7, access: ro}
  seen_low: {address: 8, access: ro}
  row: {address: 9, count: 2, fields: {minute: {bits: 6:0, encoding: bcd, range: [0..9, 30..59]}}}
fields:
  split_bcd: {bits: [high.3:0, low.7:4], encoding: bcd, range: 1..31}
  split_sign: {bits: [high.7:4, low.3:0], encoding: sign_magnitude, scale: {unit: dB, step: -0.5, round: down}}
  seen_bcd: {bits: [seen_high.3:0, seen_low.7:4], encoding: bcd, scale: {unit: s, step: 1}}
  seen_gray: {bits: [seen_high.7:4, seen_low.3:0], encoding: gray}
commands:
  alarm:
    opcode: 0x80
    input: {fields: {minute: {bits: 6:0, encoding: bcd, range: 0..59}}}
    output: {fields: {second: {bits: 6:0, encoding: bcd, scale: {by: two, step: {-1: 1, 1: 60}}}}}
---
device: Rests
flat: true
byte_order: little
addressing: registers
enums:
  rate: {slow: {code: 0, aliases: [low_power, type]}, fast: 1, other: rest}
  whole: {zero: 0, other: {code: rest, doc: Any other.}}
registers:
  pair: {address: 0, reset: 0x70, fields: {first: {bits: 2:0, values: rate}, second: {bits: 6:4, values: rate}}}
  byte: {address: 1, fields: {byte: {bits: 7:0, values: whole}}}
  long: {address: 2, width: 64, fields: {long: {bits: 63:0, values: {zero: 0, self: rest}}}}
  bit: {address: 3, fields: {bit: {bits: 0, values: {low: 0, high: rest}}, scaled: {bits: 7:4, values: {off: 0, on: rest}, scale: {unit: ms, step: 2}}}}
  seen: {address: 4, access: ro, fields: {seen: {bits: 2:0, values: rate}}}
  high: {address: 5}
  low: {address: 6}
  many: {address: 7, fields: {lane: {bits: 2:0, count: 2, stride: 4, values: rate}}}
fields:
  split: {bits: [high.7:0, low.0], values: {none: 0, some: rest}}
variants:
  small: {fixed: {first: low_power}}
---
device: Choosers
byte_order: big
addressing: registers
layouts:
  sample: {width: 16, fields: {level: {bits: 15:0, signed: true, scale: {unit: g, by: double, step: {false: 1/64, true: 1/32}}}}}
  own: {fields: {coarse: 7, count: {bits: 6:0, scale: {unit: s, by: coarse, step: {false: 1, true: 60}}}}}
registers:
  setup:
    address: 0
    reset: 0
    fields:
      double: 0
      shift: {bits: 3:1, signed: true}
      gain: {bits: 5:4, values: {low: 0, high: 1, other: rest}}
      coded: {bits: 7:6, encoding: gray}
  x: {address: 1, access: ro, layout: sample}
  limit: {address: 2, layout: sample}
  timer: {address: 3, count: 2, layout: own}
  by_sign: {address: 5, fields: {level: {bits: 7:0, scale: {unit: V, by: shift, step: {-1: 0.5, 0: 1, 2: 4}, offset: {-1: 0, 0: 1, 2: -3}}}}}
  by_rest: {address: 6, fields: {level: {bits: 7:0, encoding: bcd, scale: {unit: A, by: gain, step: {high: 1/3}}}}}
  by_code: {address: 7, fields: {level: {bits: 3:0, count: 2, scale: {by: coded, step: {2: 2, 3: 3}}}}}
  high: {address: 8}
  low: {address: 9}
  by_flag: {address: 10, reset: {by: double, false: 1, true: 2}}
  by_number: {address: 11, count: 2, reset: {by: shift, -1: 1}}
fields:
  split: {bits: [high.7:0, low.7:0], scale: {unit: Pa, by: double, step: {true: 2}}}
---
device: ViewsNotFlat
bus: {i2c: {address: 9, burst_write: true, burst_read: true, write_wrap: 16, read_wrap: 32}}
byte_order: big
layouts:
  clock:
    fields:
      twelve: 7
      short: {bits: 4:0, encoding: bcd, range: 1..12, when: {twelve: true}}
      long: {bits: 5:0, scale: {unit: h, step: 1}, when: {twelve: false}}
registers:
  mode: {address: 0, reset: 0, fields: {modem: {bits: 1:0, values: {fsk: 0, lora: 1}}}}
  time: {address: 1, layout: clock}
  alarm: {address: 2, count: 2, layout: clock}
  shown: {address: 4, access: ro, layout: clock}
  fsk: {address: 8, count: 2, when: {modem: fsk}, fields: {gain: {bits: 1:0, count: 4}}}
  lora: {address: 8, width: 16, when: {modem: lora}}
  lanes:
    address: 10
    fields:
      narrow: {bits: 0, count: 8, when: {modem: fsk}}
      wide: {bits: 1:0, index: [a, b, 3v3, type], values: {off: 0, on: 1}, when: {modem: lora}}
  secret: {address: 0x10, width: 128, when: {modem: lora}}
  counted: {address: 0x10, access: ro, when: {modem: fsk}}
  peek: {address: 0x10, access: ro, overlaps: true}
  high: {address: 0x20, latched_by: low}
  low: {address: 0x21}
fields:
  split: {bits: [high.7:0, low.7:0], when: {modem: lora}}
blocks:
  channel:
    address: 0x30
    count: 2
    stride: 4
    when: {modem: fsk}
    registers:
      setup: {address: 0, latched_by: apply, fields: {on: 0, level: {bits: 7:4, when: {on: true}}, tap: {bits: 1, count: 2}}}
      apply: {address: 1, fields: {update: {bits: 0, fixed: 1}}}
variants:
  fsk_only: {fixed: {modem: fsk}}
---
device: ViewsFlat
flat: true
byte_order: little
addressing: registers
registers:
  mode: {address: 0, reset: 0, fields: {fast: 0, restart: {bits: 7, trigger: self_clearing, resets: true}}}
  lanes:
    address: 1
    fields:
      narrow: {bits: 0, count: 8, when: {fast: true}}
      wide: {bits: 3:0, count: 2, encoding: sign_magnitude, scale: {unit: dB, step: 3}, when: {fast: false}}
  row: {address: 2, count: 2, when: {fast: true}, fields: {tap: {bits: 3:0, count: 2, encoding: bcd}}}
  table: {address: 4, width: 128, reset: {by: fast}, fields: {entry: {bits: 15:0, count: 4, signed: true}, tail: {bits: 127:64, encoding: gray, when: {fast: true}}}}
  blob: {address: 6, width: 128, when: {fast: true}, fields: {blob: 127:0}}
  events: {address: 7, fields: {event: {bits: 0, count: 4, on_write_zero: clear}, kick: {bits: 4, count: 2, trigger: self_clearing}, counter: {bits: 7:6, on_write_zero: set}}}
  seen: {address: 8, access: ro, fields: {busy: {bits: 0, count: 1}, digit: {bits: 7:4, count: 1, encoding: bcd, when: {busy_0: false}}}}
variants:
  slow: {fixed: {fast: 0}}
---
device: UnusedLayout
layouts:
  spare:
    fields:
      coarse: 7
      count: {bits: 3:0, when: {coarse: true}, scale: {by: coarse, step: {true: 60}}}
      tap: {bits: 0, count: 2, when: {coarse: false}}
---
device: OnlyKeys
registers:
  first: {address: 0, access: wo, fields: {word: {bits: 7:0, fixed: 0x55}}}
  second: {address: 1, reset: 0xAA, fields: {word: {bits: 7:0, fixed: 0xAA}}}
  guarded: {address: 2, count: 2, access: wo, unlocked_by: [first, second]}
---
device: PagesOnOneBus
bus:
  i2c: {address: 9}
  spi: {read_flag: 0x80, address_mask: 0x7F, page_select: page}
registers:
  bank: {address: 0x73, reset: 0, fields: {page: 4, other: {bits: 1:0, values: {a: 0, b: rest}}}}
  low: {address: 0x20, page: 1}
  high: {address: 0xA0, page: 0}
---
device: OnlyWaiting
procedures:
  pause: {steps: [{wait: 1ms}]}
---
device: OnlyExpecting
registers: {id: {address: 0, access: ro}}
procedures:
  probe: {steps: [{expect: {id: [1, 2]}}]}
---
device: OnlyCommanding
byte_order: big
commands:
  bare: {opcode: 1}
  number: {opcode: 2, input: {width: 16}, output: {}}
  fields:
    opcode: 3
    input:
      width: 16
      fields:
        level: {bits: 7:0, encoding: sign_magnitude, scale: {unit: V, step: 0.1}}
        lane: {bits: 8, count: 2}
        rate: {bits: 15:14, values: {slow: 0, other: rest}}
procedures:
  type:
    steps:
      - command: bare
      - {command: number, input: 0x1234}
      - {command: fields, input: {level: -300mV, lane_1: true, rate: 2}}
---
device: OddProcedures
bus: {spi: {read_flag: 0x80, address_mask: 0x7F}}
registers:
  control: {address: 0, reset: 0, fields: {on: 0, restart: {bits: 7, trigger: self_clearing, resets: true, wait: 1ms}}}
  plain: {address: 1, count: 2}
  status: {address: 3, access: ro, fields: {ready: 0}}
variants: {lit: {fixed: {on: 1}}}
procedures:
  self: {steps: [{set: {on: true, plain_1: 7}}]}
  3v3: {steps: [{send: all}]}
  Power Up: {steps: [{send: [control, plain_0]}]}
  gen:
    steps:
      - set: {restart: true}
      - {until: {ready: true}, timeout: 1s, every: 10us}
