# The spec does not know the page register's other bits, and the chip holds 0x03 there.
spec: |
  bus: {spi: {read_flag: 0x80}}
  page_select: status.page
  registers:
    status: {address: 0x73, accept: W0605, fields: {page: 4}}
    a: {address: 0x50, page: 0, reset: 0}
    b: {address: 0x50, page: 1, reset: 0}

scenarios:
  a change of page keeps them:
    - {call: read b, bus: "MOSI F3 MISO xx 03, MOSI 73 13, MOSI D0 MISO xx 21", gives: b=0x21, finds: unused_bits}
    - {call: write b=5, bus: MOSI 50 05}
    - {call: write a=6, bus: "MOSI F3 MISO xx 13, MOSI 73 03, MOSI 50 06", finds: unused_bits}
