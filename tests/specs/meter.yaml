# An invented chip with 16-bit sub-addresses and one address for each register, whatever its width.
regsmith: 1
device: Meter
flat: true
address_bits: 16
addressing: registers
byte_order: big

bus:
  i2c: {address: 0x40, burst_write: 0x0100..0x0105, burst_read: true, max_burst: 6}
  spi: {write_flag: 0x8000, burst_write: 0x0100..0x0105, burst_read: true}

registers:
  gain: {address: 0x0100, reset: 0x11, fields: {gain: 7:0}}
  limit: {address: 0x0101, width: 16, reset: 0x2222, fields: {limit: 15:0}}
  delay: {address: 0x0102, reset: 0x33, fields: {delay: 7:0}}
  bias: {address: 0x0103, width: 16, byte_order: little, reset: 0x4455, fields: {bias: 15:0}}
  period: {address: 0x0104, width: 32, reset: 0, fields: {period: 31:0}}
  phase: {address: 0x0105, reset: 0x66, fields: {phase: 7:0}}
  # Its top four bits belong to no field.
  shunt: {address: 0x0106, reset: 0xA0, fields: {shunt: 3:0}}
  charge: {address: 0x0200, width: 40, reset: 0, fields: {charge: {bits: 39:0, signed: true}}}
  serial: {address: 0x0201, width: 64, reset: 0, fields: {serial: 63:0}}
  alarm:
    address: 0x0202
    reset: 0
    fields:
      tripped: {bits: 7, access: ro, on_read: clear}
      threshold: 3:0
  uptime_high: {address: 0x0300, access: ro, width: 32}
  flags: {address: 0x0301, access: ro, fields: {busy: 0}}
  peak_high: {address: 0x0302, access: ro}
  spare: {address: 0x0303, access: ro}
  peak_low: {address: 0x0304, access: ro}

fields:
  peak: {bits: [peak_high.3:0, peak_low.7:0], signed: true}

commands:
  identify:
    opcode: 0x7F01
    output: {width: 16, fields: {model: 15:0}}
