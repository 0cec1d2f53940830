# An invented chip on both buses, with every feature that the television chips lack.
regsmith: 1
device: Sensor
byte_order: little
page_select: bank.page

bus:
  i2c: {address: [0x18, 0x19], burst_write: true, burst_read: true, burst_flag: 0x80, max_burst: 8}
  spi:
    read_flag: 0x80
    address_mask: 0x3F
    dummy_bytes: 1
    mode: 3
    burst_write: true
    burst_read: true
    burst_flag: 0x40

enums:
  rate: {slow: 0, fast: 1, turbo: 2}

layouts:
  level:
    width: 16
    fields:
      value: {bits: 15:4, signed: true, scale: {unit: degC, step: 1/16}}

registers:
  control:
    address: 0x00
    reset: 0b0001_0100
    fields:
      idle: {bits: 7, access: ro}
      go: {bits: 7, access: wo}
      reboot: {bits: 6, trigger: self_clearing, resets: all}
      must_be_one: {bits: 3, fixed: 1}
      enable: 2
      rate: {bits: 1:0, values: rate}
  events:
    address: 0x01
    reset: 0
    fields:
      overflow: {bits: 7, on_write: clear}
      armed: {bits: 6, on_write: set}
      led: {bits: 5, on_write: toggle}
      latch: {bits: 4, trigger: rising_edge}
      mask: 1:0
  trim:
    address: 0x02
    reset: 0
    fields:
      upper: {bits: 7:4, signed: true}
      lower: {bits: 3:0, signed: true, range: -6..5}
  mode:
    address: 0x03
    reset: 0
    volatile: true
    fields:
      state: {bits: 1:0, values: {sleep: 0, once: 0b01, run: 0b1x}}
      swapped: {bits: [7:6, 3:2], read_bits: [3:2, 7:6]}
  temperature: {address: 0x04, access: ro, layout: level}
  high: {address: 0x06, reset: 0x5000, layout: level}
  low: {address: 0x08, reset: 0x4B00, layout: level}
  faults:
    address: 0x0A
    access: ro
    fields:
      count: {bits: 7:0, on_read: clear}
  count_low: {address: 0x0B, access: ro}
  count_high: {address: 0x0C, access: ro}
  pressure:
    address: 0x0D
    access: ro
    width: 24
    byte_order: big
    fields:
      raw: {bits: 23:0, signed: true}
  energy:
    address: 0x10
    page: 0
    width: 48
    reset: 0
    fields:
      total: {bits: 47:0, signed: true}
  key:
    address: 0x10
    page: 1
    width: 64
    reset: 0
    fields:
      word: 63:0
  taps:
    address: 0x18
    page: 1
    count: 3
    stride: 2
    reset: [1, 2, 3]
    fields:
      weight: 7:0
  bank:
    address: 0x3F
    reset: 0
    fields:
      page: 5:4

blocks:
  channel:
    address: 0x20
    index: [left, right]
    stride: 8
    registers:
      gain: {address: 0, reset: 0x10, write_before: offset, fields: {coarse: 5:0}}
      offset: {address: 1, reset: 0}
      filter: {address: 2, count: 2, width: 16, reset: 0, fields: {corner: 12:3, bypass: 0}}
    fields:
      bias: {bits: [gain.7:6, offset.7:0], signed: true}

fields:
  steps: [count_high.3:0, count_low.7:0]

commands:
  flush: {opcode: 0xE1}
  soft_reset:
    opcode: 0xE0
    resets: true
    input: {fields: {magic: {bits: 7:0, fixed: 0xB6}}}
  measure:
    opcode: 0xF0
    dummy_bytes: 2
    input:
      fields:
        rate: {bits: 1:0, values: rate}
        channel: {bits: 6:4, range: 0..5}
    output:
      width: 24
      byte_order: big
      fields:
        result: {bits: 23:4, signed: true}
        valid: 0

buffers:
  samples: {address: 0x3D, access: ro, burst: true}
  outbox: {address: 0x3E, access: wo, page: 2}
