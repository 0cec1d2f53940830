spec: |
  flat: true
  bus: {i2c: {address: 0x40, burst_write: true}}
  registers:
    before: {address: 0, access: wo, reset: 0, fields: {x: 7:0}}
    preset: {address: 1, access: wo, reset: 0}
    after: {address: 2, access: wo, reset: 0, fields: {y: 7:0}}
    errors: {address: 3, access: ro}
  fields:
    count: {bits: preset.7:0, read_bits: errors.7:0, on_read: clear}

scenarios:
  a count that is cleared by a read elsewhere fills no gap:
    - assume_reset
    - {call: update x=1 y=1, bus: "W 00 01, W 02 01"}
