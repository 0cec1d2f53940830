# The answer starts while the request goes out.
spec: |
  addressing: registers
  byte_order: big
  bus: {spi: {read_frame: {send: 0x01 0b1 address.2:0, receive: pad(14) data.9:0}}}
  registers:
    channel0: {address: 0, width: 10, access: ro}
    channel3: {address: 3, width: 10, access: ro}

scenarios:
  the two top bits come in the second byte:
    - {call: read channel3, bus: MOSI 01 B0 00 MISO xx FE A5, gives: channel3=0x2A5}
    - {call: read channel0, bus: MOSI 01 80 00 MISO xx FC 01, gives: channel0=1}
