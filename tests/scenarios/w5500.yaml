# Sixteen address bits, and then a control byte with the block, which here is bits 20:16 of the address.
spec: |
  flat: true
  byte_order: big
  bus:
    spi:
      write_frame: address.15:0 address.20:16 0b100 data
      read_frame: {send: address.15:0 address.20:16 0b000, receive: pad(24) data}
      burst_write: true
      burst_read: true
  registers:
    subnet: {address: 0x000005, width: 32, reset: 0, fields: {netmask: 31:0}}
    hardware: {address: 0x000009, width: 48, reset: 0, fields: {mac: 47:0}}
    versionr: {address: 0x000039, access: ro, fields: {version: 7:0}}
    socket1_command: {address: 0x050001, reset: 0, fields: {order: 7:0}}
  buffers:
    socket0_tx: {address: 0x020000, size: 0x10000}

scenarios:
  a common register is in block 0:
    - {call: read versionr, bus: MOSI 00 39 00 MISO xx xx xx 04, gives: version=4}
    - {call: write mac=0x020000AABBCC, bus: MOSI 00 09 04 02 00 00 AA BB CC}

  a socket's register is in its block:
    - {call: write order=1, bus: MOSI 00 01 2C 01}

  neighbours share a burst:
    - assume_reset
    - call: update netmask=0xFFFFFF00 mac=0x020000AABBCC
      bus: MOSI 00 05 04 FF FF FF 00 02 00 00 AA BB CC

  a memory takes an offset:
    - {call: write_buffer socket0_tx@0x1234 68 69, bus: MOSI 12 34 14 68 69}
    - {call: read_buffer socket0_tx@0x1234, bus: MOSI 12 34 10 MISO xx xx xx 68 69, gives: 68 69}

  nothing goes past its end:
    - {call: write_buffer socket0_tx@0xFFFE 68 69, bus: MOSI FF FE 14 68 69}
    - {call: write_buffer socket0_tx@0xFFFF 68 69, fails: length}
    - {call: read_buffer socket0_tx@0xFFFF, gives: 68 69, fails: length}

  a transfer that is cut goes on at the next address:
    - open max_transfer=32
    - call: write_buffer socket0_tx@0x00F0 01..28
      bus: MOSI 00 F0 14 01..1D, MOSI 01 0D 14 1E..28
    - call: read_buffer socket0_tx@0x00F0
      bus: MOSI 00 F0 10 MISO xx*3 01..1D, MOSI 01 0D 10 MISO xx*3 1E..28
      gives: 01..28
