# Frames of 40 bits. Each brings a status byte, and the answer to the frame before it.
spec: |
  flat: true
  addressing: registers
  byte_order: big
  bus:
    spi:
      status: flags
      write_frame: {send: 0b1 address.6:0 data, receive: status.7:0}
      read_frame:
        - 0b0 address.6:0 pad(32)
        - {send: 0b0 address.6:0, receive: status.7:0 data}
  layouts:
    flags: {fields: {standstill: 3, driver_error: 1, was_reset: 0}}
  registers:
    chopconf: {address: 0x6C, width: 32, reset: 0x10410150, fields: {others: 31:4, toff: 3:0}}

scenarios:
  a write brings the status:
    - {call: write toff=3, bus: MOSI EC 10 41 01 53 MISO 09}
    - {call: status, gives: standstill=true driver_error=false was_reset=true}

  the answer is in the second frame:
    - call: read chopconf
      bus: MOSI 6C 00 00 00 00 MISO 01 DE AD BE EF, MOSI 6C 00 00 00 00 MISO 08 10 41 01 53
      gives: chopconf=0x10410153
    - {call: status, gives: standstill=true was_reset=false}

  modify keeps this register's bits, and not those of the one before:
    - call: modify toff=5
      bus: |
        MOSI 6C 00 00 00 00 MISO 00 DE AD BE EF
        MOSI 6C 00 00 00 00 MISO 00 10 41 01 53
        MOSI EC 10 41 01 55

  a failed frame leaves the status as it was:
    - {call: write toff=3, bus: MOSI EC 10 41 01 53 MISO 08}
    - {call: write toff=4, bus: MOSI EC 10 41 01 54 fails, fails: bus}
    - {call: status, gives: standstill=true driver_error=false was_reset=false}

  a shadow has the status too:
    - assume_reset
    - {call: update toff=3, bus: MOSI EC 10 41 01 53 MISO 02}
    - {call: status, gives: driver_error=true}
