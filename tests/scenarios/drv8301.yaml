# A flag, four address bits and eleven data bits. The answer comes a frame later, behind a frame error
# bit and the address.
spec: |
  flat: true
  addressing: registers
  byte_order: big
  bus:
    spi:
      write_frame: 0b0 address.3:0 data.10:0
      read_frame:
        - 0b1 address.3:0 pad(11)
        - {send: 0b1 address.3:0, receive: 0b0 address.3:0 data.10:0}
  registers:
    control1: {address: 2, width: 11, reset: 0x400, fields: {trip: 10:6, three_inputs: 3}}
    control2: {address: 3, width: 11, reset: 0, fields: {gain: 3:2}}

scenarios:
  a write is one frame:
    - {call: write three_inputs=true, bus: MOSI 14 08}

  a read is two:
    - call: read control1
      bus: MOSI 90 00, MOSI 90 00 MISO 14 08
      gives: trip=16 three_inputs=true

  a frame error is no value:
    - {call: read control1, bus: "MOSI 90 00, MOSI 90 00 MISO 94 08", fails: check}

  nor is another register's answer:
    - {call: modify trip=1, bus: "MOSI 90 00, MOSI 90 00 MISO 1C 08", fails: check}

  load asks twice for each register:
    - call: load
      bus: MOSI 90 00, MOSI 90 00 MISO 14 08, MOSI 98 00, MOSI 98 00 MISO 18 04
      gives: trip=16 gain=1
    - {call: update trip=1, bus: MOSI 10 48}

  a load that fails its check leaves the shadow as it was:
    - assume_reset
    - call: load
      bus: MOSI 90 00, MOSI 90 00 MISO 14 08, MOSI 98 00, MOSI 98 00 MISO 10 04
      fails: check
    - {call: restore, bus: "MOSI 14 00, MOSI 18 00"}
