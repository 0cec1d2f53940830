# With no max_burst, a buffer of any length is one transaction.
spec: |
  address_bits: 16
  bus: {i2c: {address: 0x3C, burst_write: true, burst_read: true}}
  registers:
    contrast: {address: 0x0081, reset: 0}
  buffers:
    pixels: {address: 0x4000}

scenarios:
  a write of 300 bytes:
    - {call: write_buffer pixels 00..FF 55*44, bus: W 40 00 00..FF 55*44}

  a read of 300 bytes:
    - {call: read_buffer pixels, bus: W 40 00 R 00..FF 55*44, gives: 00..FF 55*44}

  a shadow writes it the same way:
    - assume_reset
    - {call: write_buffer pixels 00..3F, bus: W 40 00 00..3F}
    - {call: update contrast=0x7F, bus: W 00 81 7F}
