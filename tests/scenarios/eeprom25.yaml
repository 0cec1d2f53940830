# A 25LC256: addresses have 16 bits, and instructions 8. WREN is 0x06, and RDSR 0x05.
spec: |
  bus:
    spi:
      write_frame: 0x02 address.15:0 data
      read_frame: {send: 0x03 address.15:0, receive: pad(24) data}
  buffers:
    memory: {address: 0, size: 32768}
  commands:
    enable_writes: {opcode: 0x06}
    poll: {opcode: 0x05, output: {fields: {enabled: 1, busy: 0}}}

scenarios:
  an opcode is one byte:
    - {call: command enable_writes, bus: MOSI 06}
    - {call: command poll, bus: MOSI 05 00 MISO 00 02, gives: enabled=true busy=false}
