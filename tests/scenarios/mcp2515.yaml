# An opcode goes before the address, and a command is one byte.
spec: |
  flat: true
  byte_order: big
  bus:
    spi:
      write_frame: 0x02 address.7:0 data
      read_frame: {send: 0x03 address.7:0, receive: pad(16) data}
      command_frame: opcode.7:0 data
      burst_read: true
  registers:
    canstat: {address: 0x0E, access: ro, fields: {mode: 7:5}}
    canctrl: {address: 0x0F, reset: 0x87, fields: {wanted_mode: 7:5, clock_out: 2, divider: 1:0}}
  commands:
    bit_modify: {opcode: 0x05, input: {width: 24, fields: {target: 23:16, chosen: 15:8, content: 7:0}}}
    restart: {opcode: 0xC0, resets: true}

scenarios:
  registers follow an opcode:
    - {call: read canstat, bus: MOSI 03 0E MISO xx xx 80, gives: mode=4}
    - {call: write clock_out=false divider=0, bus: MOSI 02 0F 80}

  a burst has one opcode:
    - {call: read_all, bus: MOSI 03 0E MISO xx xx 80 87, gives: mode=4 divider=3}

  commands have no address:
    - {call: command bit_modify target=0x2C chosen=1 content=0, bus: MOSI 05 2C 01 00}
    - {call: command restart, bus: MOSI C0}
