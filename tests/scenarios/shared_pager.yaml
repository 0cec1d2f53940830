# Pages on SPI alone, as a BME680 has them, in a register that also holds a setting.
spec: |
  flat: true
  bus:
    i2c: {address: 0x76}
    spi: {read_flag: 0x80, address_mask: 0x7F, page_select: page}
  registers:
    setup: {address: 0x73, reset: 0, fields: {page: 4, drive: 1:0}}
    heater: {address: 0x50, page: 1, reset: 0}
    identity: {address: 0xD0, page: 0, reset: 0}

scenarios:
  a change of page keeps the register's other bits:
    - {call: read heater, bus: "MOSI F3 MISO xx 03, MOSI 73 13, MOSI D0 MISO xx 21", gives: heater=0x21}
    - {call: read heater, bus: MOSI D0 MISO xx 22, gives: heater=0x22}
    - {call: read identity, bus: "MOSI F3 MISO xx 12, MOSI 73 02, MOSI D0 MISO xx 61", gives: identity=0x61}
  a write of the setting leaves the page unknown:
    - assume_reset
    - {call: update heater=1, bus: "MOSI F3 MISO xx 00, MOSI 73 10, MOSI 50 01"}
    - {call: update drive=2 heater=2, bus: "MOSI 73 02, MOSI F3 MISO xx 02, MOSI 73 12, MOSI 50 02"}
  the other bus has no pages:
    - {call: read identity, bus: W D0 R 61, gives: identity=0x61}
    - {call: write heater=5, bus: W 50 05}
  nor has an interface:
    - open interface
    - {call: read identity, bus: READ 0xD0 61, gives: identity=0x61}
