# Bit 15 is even parity. The answer comes a frame later, and its bit 14 marks an error.
spec: |
  flat: true
  addressing: registers
  byte_order: big
  bus:
    spi:
      crc: {width: 1, polynomial: 1, covers: line}
      write_frame: [crc 0b0 address.13:0, crc 0b0 data.13:0]
      read_frame:
        - crc 0b1 address.13:0
        - {send: crc 0b1 address.13:0, receive: crc 0b0 data.13:0}
  registers:
    errors: {address: 0x0001, width: 14, access: ro, fields: {bad_parity: 2}}
    zero: {address: 0x0016, width: 14, reset: 0, volatile: true, fields: {zero_high: 7:4, zero_low: 3:0}}
    position: {address: 0x3FFF, width: 14, access: ro, fields: {angle: 13:0}}

scenarios:
  each frame has an even number of ones:
    - {call: read position, bus: "MOSI FF FF, MOSI FF FF MISO 92 34", gives: angle=0x1234}
    - {call: read errors, bus: "MOSI 40 01, MOSI 40 01 MISO 80 04", gives: bad_parity=true}
    - {call: write zero_low=3, bus: "MOSI 80 16, MOSI 00 03"}

  an odd number is an error:
    - {call: read position, bus: "MOSI FF FF, MOSI FF FF MISO 12 34", fails: check}

  so is the error bit:
    - {call: read position, bus: "MOSI FF FF, MOSI FF FF MISO 52 34", fails: check}

  a refresh with a wrong parity leaves the shadow as it was:
    - assume_reset
    - {call: refresh, bus: "MOSI 40 16, MOSI 40 16 MISO 00 30"}
    - stage zero_low=1
    - {call: refresh, bus: "MOSI 40 16, MOSI 40 16 MISO 00 70", fails: check}
    - {call: flush, bus: "MOSI 80 16, MOSI 80 31"}
