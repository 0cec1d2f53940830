# Latches, keys, views and resets that meet each other, on a bus with frames.
regsmith: 1
device: Tied
flat: true
byte_order: little
page_select: bank.page
bus:
  spi:
    write_frame: 0x02 address.7:0 data
    read_frame: {send: 0x03 address.7:0, receive: pad(16) data}
    burst_write: true
    burst_read: true
    write_wrap: 4
registers:
  wide: {address: 0x00, width: 16, reset: 0x0102, when: {mode: a}, fields: {span: {bits: 11:0, encoding: bcd}}}
  narrow: {address: 0x00, when: {mode: b}, fields: {level: {bits: 3:0, range: [2..5, 9..12]}}}
  top: {address: 0x02, reset: 0, latched_by: middle, fields: {high: {bits: 7:0, encoding: gray}}}
  middle: {address: 0x03, reset: 0, latched_by: bottom, fields: {mid: 7:0}}
  bottom: {address: 0x04, reset: 0, fields: {update: {bits: 7, fixed: 1}, low: 3:0}}
  first_key: {address: 0x05, access: wo, fields: {one: {bits: 7:0, fixed: 0x55}}}
  second_key: {address: 0x06, access: wo, fields: {two: {bits: 7:0, fixed: 0xAA}}}
  guarded:
    address: 0x07
    page: 1
    reset: 0
    unlocked_by: [first_key, second_key]
    fields:
      store: {bits: 7, trigger: rising_edge, wait: 500us}
      flag: {bits: 6, on_write_zero: clear, wait: 1ms}
      limit: {bits: 4:0, encoding: sign_magnitude, scale: {unit: V, step: -0.3, round: up}}
  control:
    address: 0x08
    reset: 0
    fields:
      mode: {bits: 1:0, values: {a: 0, b: 1, c: 2}}
      restart: {bits: 7, trigger: self_clearing, resets: true, wait: 3ms}
  loaded: {address: 0x09, reset: {by: mode, a: 0x11, b: 0x22}, fields: {mark: {bits: 7, fixed: 1}, pace: 5:0}}
  shared:
    address: 0x0A
    reset: 0x01
    fields:
      coarse: {bits: 3:0, range: 1..9, when: {mode: a}}
      fine: {bits: 5:0, range: 4..40, when: {mode: [b, c]}}
  bank: {address: 0x7F, access: wo, reset: 0, fields: {page: 1:0}}
