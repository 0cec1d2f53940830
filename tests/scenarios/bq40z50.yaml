# SMBus words and blocks, with PEC. A sub-command goes in a block of two bytes.
spec: |
  addressing: registers
  byte_order: little
  bus:
    i2c:
      address: 0x0B
      crc: {width: 8, polynomial: 0x07, covers: step}
      read_frame: {send: address.7:0, receive: data crc}
      command_frame: 0x44 0x02 opcode.7:0 opcode.15:8 crc
      frames:
        flash: {write_frame: 0x44 0x06 address.7:0 address.15:8 data crc}
        flash_row: {write_frame: 0x44 0x22 address.7:0 address.15:8 data crc}
  registers:
    battery: {address: 0x16, width: 16, access: ro, fields: {alarms: 15:8, states: 7:4, fault: 3:0}}
    block: {address: 0x44, width: 112, access: ro, fields: {count: 7:0, echo: 23:8, last_word: 111:96}}
    row: {address: 0x4020, width: 256, access: wo, frame: flash_row}
    cell: {address: 0x4000, width: 32, access: wo, frame: flash, reset: 0, fields: {content: 31:0}}
  commands:
    ask_version: {opcode: 0x0002}

scenarios:
  a word is read with its PEC:
    - {call: read battery, bus: W 16 R 30 30 B7, gives: alarms=0x30 states=3 fault=0}

  a sub-command goes low byte first:
    - {call: command ask_version, bus: W 44 02 02 00 46}

  four bytes go to the data flash:
    - {call: write content=0xC0FECAFE, bus: W 44 06 00 40 FE CA FE C0 41}

  a block has one PEC:
    - {call: read block, bus: W 44 R 0A 02 00 00*11 F0, gives: echo=2 last_word=0}
    - {call: read block, bus: W 44 R 0A 02 00 00*10 01 F0, fails: check}

  a full block is one message:
    - call: write row=0x0102030405060708090A0B0C0D0E0F101112131415161718191A1B1C1D1E1F20
      bus: W 44 22 20 40 01..20 ED
