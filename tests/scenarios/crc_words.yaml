# A CRC after each two bytes. An odd last byte has one too.
spec: |
  flat: true
  byte_order: big
  bus:
    i2c:
      address: 0x21
      crc: {width: 8, polynomial: 0x31, init: 0xFF, every: 2}
      write_frame: address.7:0 data crc
      read_frame: {send: address.7:0, receive: data crc}
      burst_write: true
      burst_read: true
  registers:
    wide: {address: 0, width: 24, reset: 0, fields: {count: 23:0}}
    narrow: {address: 3, reset: 0, volatile: true, fields: {mode: 7:4, level: 3:0}}
    other: {address: 8, reset: 0, fields: {gain: 7:0}}
  buffers:
    queue: {address: 0x10}

scenarios:
  three bytes have two CRCs:
    - {call: write count=0xBEEF01, bus: W 00 BE EF 92 01 9D}
    - {call: read wide, bus: W 00 R BE EF 92 01 9D, gives: count=0xBEEF01}
    - {call: read wide, bus: W 00 R BE EF 92 01 00, fails: check}

  a word of a burst may span two registers:
    - call: load
      bus: W 00 R BE EF 92 01 23 A0, W 08 R 07 3B
      gives: count=0xBEEF01 mode=2 gain=7
    - call: update count=0x123456 level=4
      bus: W 03 R 23 79, W 00 12 34 37 56 24 7E

  an update whose refresh fails its check stages nothing:
    - assume_reset
    - {call: update gain=1, bus: W 03 R 23 00, fails: check}
    - flush
    - {call: update gain=1, bus: "W 03 R 23 79, W 08 01 9D"}

  a FIFO takes an odd number of bytes:
    - {call: write_buffer queue 01..05, bus: W 10 01 02 17 03 04 68 05 59}
    - {call: read_buffer queue, bus: W 10 R 01 02 17 03 FF, gives: 01..03}

  a cap counts the CRCs, and cuts between words:
    - open max_transfer=32
    - call: write_buffer queue 01..17
      bus: |
        W 10 01 02 17 03 04 68 05 06 50 07 08 96 09 0A 99 0B 0C E6 0D 0E DE 0F 10 5B 11 12 3A 13 14 45
        W 10 15 16 7D 17 78
