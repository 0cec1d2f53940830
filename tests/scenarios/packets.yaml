# A radio that takes each chip select for one packet.
spec: |
  bus: {spi: {write_flag: 0x80, dummy_bytes: 2, burst_write: true, burst_read: true, max_burst: 60}}
  registers:
    channel: {address: 0x02, reset: 0}
  buffers:
    packet: {address: 0x10}

scenarios:
  a packet of 33 bytes is one transaction:
    - {call: write_buffer packet 00..20, bus: MOSI 90 00..20}

  so is one of max_burst bytes:
    - {call: write_buffer packet 01..3C, bus: MOSI 90 01..3C}

  a longer one is cut at max_burst:
    - call: write_buffer packet 01..79
      bus: MOSI 90 01..3C, MOSI 90 3D..78, MOSI 90 79

  a read is cut there too:
    - call: read_buffer packet
      bus: MOSI 10 MISO xx*3 01..3C, MOSI 10 MISO xx*3 3D..40
      gives: 01..40

  a failure ends the write:
    - {call: write_buffer packet 01..40, bus: MOSI 90 01..3C fails, fails: bus}
