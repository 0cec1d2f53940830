# The page register is the longest, and is in no image, since it cannot be read.
spec: |
  flat: true
  byte_order: big
  addressing: registers
  page_select: bank.page
  bus:
    spi:
      write_frame: 0x02 address.7:0 data
      read_frame: {send: 0x03 address.7:0, receive: pad(16) data}
  registers:
    bank: {address: 0x7F, width: 32, access: wo, reset: 0, fields: {page: 1:0}}
    gain: {address: 1, page: 1, reset: 0, fields: {level: 7:0}}

scenarios:
  the page is selected once:
    - {call: write level=5, bus: "MOSI 02 7F 00 00 00 01, MOSI 02 01 05"}
    - {call: read gain, bus: MOSI 03 01 MISO xx xx 06, gives: level=6}
