# The CRC covers the command byte and the data, which in a read are on different lines.
spec: |
  flat: true
  addressing: registers
  byte_order: big
  bus:
    spi:
      crc: {width: 8, polynomial: 0x07, covers: step}
      write_frame: 0b00 address.5:0 data crc
      read_frame: {send: 0b01 address.5:0, receive: pad(8) data crc}
  registers:
    control: {address: 0x01, width: 16, reset: 0, fields: {with_status: 10, power: 7:6}}
    conversion: {address: 0x02, width: 24, access: ro, fields: {sample: 23:0}}

scenarios:
  a write ends with the CRC:
    - {call: write with_status=true power=2, bus: MOSI 01 04 80 B6}

  so does an answer:
    - {call: read conversion, bus: MOSI 42 MISO xx 80 00 00 BC, gives: sample=0x800000}
    - {call: read conversion, bus: MOSI 42 MISO xx 80 00 01 BC, fails: check}
