# SMBus PEC: one CRC over every byte on the wire, the I2C address bytes included.
spec: |
  flat: true
  addressing: registers
  byte_order: little
  bus:
    i2c:
      address: 0x5A
      crc: {width: 8, polynomial: 0x07, covers: step}
      write_frame: [address.7:0 data crc, {wait: 10ms}]
      read_frame: {send: address.7:0, receive: data crc}
  registers:
    object: {address: 0x07, width: 16, access: ro, fields: {temperature: 15:0}}
    emissivity: {address: 0x24, width: 16, reset: 0xFFFF, fields: {coarse: 15:8, fine: 7:0}}

scenarios:
  a read is checked:
    - {call: read object, bus: W 07 R 26 3A 70, gives: temperature=0x3A26}
    - {call: read object, bus: W 07 R 26 3A 71, fails: check}

  a cell is erased and then written:
    - {call: write coarse=0 fine=0, bus: "W 24 00 00 28, wait 10ms"}
    - {call: write coarse=0xB3 fine=0x33, bus: "W 24 33 B3 FE, wait 10ms"}

  modify sends a PEC of its own:
    - call: modify coarse=0xB3 fine=0x33
      bus: W 24 R FF FF D6, W 24 33 B3 FE, wait 10ms

  modify writes nothing after a wrong PEC:
    - {call: modify fine=0x33, bus: W 24 R FF FE D6, fails: check}

  a wrong PEC leaves the shadow as it was:
    - {call: load, bus: "W 07 R 26 3A 70, W 24 R 33 B3 24", gives: coarse=0xB3 fine=0x33}
    - {call: load, bus: "W 07 R 26 3A 70, W 24 R FF FF 24", fails: check}
    - flush
    - {call: restore, bus: "W 24 33 B3 FE, wait 10ms"}
