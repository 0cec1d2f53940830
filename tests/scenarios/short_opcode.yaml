# A register has an opcode and an address, but a command is one byte.
spec: |
  bus:
    spi:
      write_frame: 0x02 address.7:0 data
      read_frame: {send: 0x03 address.7:0, receive: pad(16) data}
      burst_read: true
      burst_write: true
  registers:
    dir: {address: 0, reset: 0xFF}
  commands:
    restart: {opcode: 0xC0, resets: true}

scenarios:
  the reset is one byte:
    - {call: read dir, bus: MOSI 03 00 MISO xx xx FF, gives: dir=0xFF}
    - {call: command restart, bus: MOSI C0}
