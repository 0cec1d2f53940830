regsmith: 1
device: Quirky
doc: An invented chip with latches, keys, views, encodings and procedures.
flat: true
byte_order: big

bus:
  i2c: {address: 0x30, burst_write: true, burst_read: true, write_wrap: 8, read_wrap: 16}
  spi: {read_flag: 0x80, address_mask: 0x7F, burst_write: true, burst_read: true, page_select: bank.page}

registers:
  control:
    address: 0x00
    reset: 0x00
    fields:
      standard: {bits: 7:6, values: {pal: {code: 0, aliases: europe}, ntsc: 1, other: rest}}
      modem: {bits: 5, values: {fsk: 0, lora: 1}}
      full_scale: {bits: 4:3, values: {g2: 0, g4: 1, g8: 2}}
      restart: {bits: 0, trigger: self_clearing, resets: true, wait: 2ms}
  increment:
    address: 0x01
    width: 16
    reset: {by: standard, pal: 0x0A82, ntsc: 0x087C}
    fields: {increment: 15:0}
  phase: {address: 0x03, reset: {by: standard}, fields: {phase: 7:0}}
  f_high: {address: 0x04, reset: 0x6C, latched_by: f_low}
  f_low: {address: 0x05, reset: 0x00}
  flags:
    address: 0x06
    reset: 0x08
    volatile: true
    fields:
      clock_out: 3
      alarm: {bits: 0, count: 2, on_write_zero: clear}
  hours:
    address: 0x07
    reset: 0x00
    fields:
      twelve_hour: 6
      pm: {bits: 5, when: {twelve_hour: true}}
      hour_12: {bits: 4:0, encoding: bcd, range: 1..12, when: {twelve_hour: true}}
      hour_24: {bits: 5:0, encoding: bcd, range: 0..23, when: {twelve_hour: false}}
  trim:
    address: 0x08
    reset: 0x00
    fields:
      level: {bits: 7:5, encoding: gray}
      drift: {bits: 4:0, encoding: sign_magnitude, scale: {unit: ppm, step: 2.5}}
  pins:
    address: 0x09
    reset: 0x00
    fields:
      pin: {bits: 1:0, index: [a, b, c], values: {input: 0, output: 1, pulled_up: 2}}
  password: {address: 0x0A, access: wo, fields: {word: {bits: 7:0, fixed: 0x5A}}}
  rail:
    address: 0x0B
    reset: 0x00
    unlocked_by: password
    fields:
      output:
        bits: 5:0
        range: [0..24, 32..56]
        scale: {unit: V, round: down, points: {0: 1.5, 24: 2.1, 32: 2.7, 56: 3.3}}
  receiver: {address: 0x0D, reset: 0x0E, when: {modem: fsk}, fields: {trigger: 3:0}}
  pointer: {address: 0x0D, reset: 0x00, when: {modem: lora}, fields: {fifo_address: 7:0}}
  id: {address: 0x10, access: ro}
  status: {address: 0x11, access: ro, fields: {ready: 0}}
  sample:
    address: 0x12
    width: 16
    access: ro
    fields:
      x: {bits: 15:0, signed: true, scale: {unit: g, by: full_scale, step: {g2: 1/16384, g4: 1/8192}}}
  coarse: {address: 0x12, access: ro, overlaps: true}
  bank: {address: 0x20, reset: 0x00, fields: {page: 4, brightness: 1:0}}
  low_gain: {address: 0x21, page: 1, reset: 0x00}
  high_gain: {address: 0xA1, page: 0, reset: 0x00}

fields:
  carrier: [f_high.7:0, f_low.7:0]

buffers:
  samples: {address: 0x12, access: ro, overlaps: true}
  store: {address: 0x40, size: 32}

commands:
  select: {opcode: 0x70, input: {fields: {channel: {bits: 2:0, range: 1..5}}}}

procedures:
  start:
    source: Invented
    steps:
      - expect: {id: 0x60}
      - set: {restart: true}
      - until: {ready: true}
        timeout: 3ms
        every: 1ms
      - set: {output: 2.8V}
      - command: select
        input: {channel: 2}
  retune:
    steps:
      - send: [f_high]
