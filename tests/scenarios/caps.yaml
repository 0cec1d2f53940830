# A host's cap counts the sub-address, the dummy bytes and the data.
spec: |
  flat: true
  address_bits: 16
  bus:
    i2c: {address: 0x50, burst_write: true, burst_read: true}
    spi: {read_flag: 0x8000, dummy_bytes: 2, burst_write: true, burst_read: true, max_burst: 100}
  registers:
    table: {address: 0x0100, count: 60, reset: 0x11, fields: {entry: 7:0}}
  buffers:
    queue: {address: 0x0200}

scenarios:
  a buffer is written in parts of 253 bytes:
    - open max_transfer=255
    - call: write_buffer queue 00..FF
      bus: W 02 00 00..FC, W 02 00 FD FE FF

  and read in parts of 253:
    - open max_transfer=255
    - call: read_buffer queue
      bus: W 02 00 R 00..FC, W 02 00 R FD FE FF
      gives: 00..FF

  what just fits is not cut:
    - open max_transfer=32
    - {call: write_buffer queue 01..1E, bus: W 02 00 01..1E}

  on SPI the dummy bytes count, in both directions:
    - open max_transfer=32
    - call: write_buffer queue 01..1E
      bus: MOSI 02 00 01..1C, MOSI 02 00 1D 1E
    - call: read_buffer queue
      bus: MOSI 82 00 MISO xx*4 01..1C, MOSI 82 00 MISO xx*4 1D 1E
      gives: 01..1E

  a max_burst below the cap still holds:
    - open max_transfer=255
    - call: write_buffer queue 01..70
      bus: MOSI 02 00 01..64, MOSI 02 00 65..70

  a flush is cut:
    - open max_transfer=32
    - call: update table_0.entry=0xA0 table_59.entry=0xB0
      bus: W 01 00 A0 11*29, W 01 1E 11*29 B0

  a load is cut:
    - open max_transfer=32
    - call: load
      bus: W 01 00 R 00..1D, W 01 1E R 1E..3B
      gives: table_29.entry=29 table_30.entry=30 table_59.entry=59
    - flush

  without a cap neither is:
    - {call: update table_0.entry=0xA0 table_59.entry=0xB0, bus: W 01 00 A0 11*58 B0}
    - {call: load, bus: W 01 00 R 00..3B, gives: table_59.entry=59}
