# The chip answers a read in the next frame. The first answer is that of whatever was asked before.
spec: |
  addressing: registers
  byte_order: big
  bus:
    spi:
      write_frame: 0b1 address.6:0 data
      read_frame: [0b0 address.6:0 pad(32), {send: 0b0 address.6:0, receive: pad(8) data}]
  registers:
    conf: {address: 0, width: 32, reset: 0, fields: {quiet: 2, shaft: 4}}
    pos: {address: 0x21, width: 32, reset: 0}

scenarios:
  modify does not write another register's value:
    - call: read pos
      bus: MOSI 21 00*4 MISO xx 00*4, MOSI 21 00*4 MISO xx 00 12 34 40
      gives: pos=0x123440
    - call: modify shaft=true
      bus: MOSI 00 00*4 MISO xx 00 12 34 40, MOSI 00 00*4 MISO xx 00 00 00 04, MOSI 80 00 00 00 14

  a failure of the first frame ends the read:
    - {call: modify shaft=true, bus: MOSI 00 00*4 fails, fails: bus}
