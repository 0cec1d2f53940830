# The SD specification's two commands that need their CRC in SPI mode: CMD0 and CMD8.
spec: |
  byte_order: big
  bus:
    spi:
      crc: {width: 7, polynomial: 9, covers: step}
      command_frame: 0b01 opcode.5:0 data.31:0 crc 0b1
  commands:
    idle: {opcode: 0}
    condition: {opcode: 8, input: {width: 32, fields: {voltage: 11:8, pattern: 7:0}}}

scenarios:
  the check value covers the zeros of a missing input:
    - {call: command idle, bus: MOSI 40 00 00 00 00 95}
    - {call: command condition voltage=1 pattern=0xAA, bus: MOSI 48 00 00 01 AA 87}
