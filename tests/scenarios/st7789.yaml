# A pin tells a command from its data, so the chip takes an interface. The spec has no bus.
spec: |
  flat: true
  addressing: registers
  byte_order: big
  registers:
    columns: {address: 0x2A, width: 32, access: wo, reset: 0x000000EF, fields: {left: 31:16, right: 15:0}}
    memory_access: {address: 0x36, access: wo, reset: 0, fields: {mirror_x: 6, bgr: 3}}
  buffers:
    pixels: {address: 0x2C, access: wo}
  commands:
    restart: {opcode: 0x01, resets: true, wait: 120ms}
    identify: {opcode: 0x04, output: {width: 24, fields: {maker: 23:16, driver: 7:0}}}
    gamma: {opcode: 0x26, input: {fields: {curve: 3:0}}}

scenarios:
  a window is set and filled:
    - open interface
    - {call: write left=0 right=239, bus: WRITE 0x2A 00 00 00 EF}
    - {call: write_buffer pixels F8 00 07 E0, bus: WRITE 0x2C F8 00 07 E0}
    - {call: write_buffer pixels FF*480, bus: WRITE 0x2C FF*480}

  commands have their input, their output and their wait:
    - open interface
    - {call: command gamma curve=2, bus: COMMAND 0x26 02}
    - {call: command identify, bus: COMMAND 0x04 -> 85 85 52, gives: maker=0x85 driver=0x52}
    - {call: command restart, bus: "COMMAND 0x01, wait 120ms"}

  a shadow sends what changed, and everything after a reset:
    - open interface
    - assume_reset
    - {call: update bgr=true, bus: WRITE 0x36 08 fails, fails: bus}
    - {call: flush, bus: WRITE 0x36 08}
    - {call: command restart, bus: "COMMAND 0x01, wait 120ms"}
    - {call: flush, bus: "WRITE 0x2A 00 00 00 EF, WRITE 0x36 08"}
