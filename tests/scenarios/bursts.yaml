# On I2C a transaction costs two bytes beside its data, and on SPI one.
spec: |
  bus:
    i2c: {address: 0x20, burst_write: 0x00..0x0B, burst_read: true}
    spi: {read_flag: 0x80, burst_flag: 0x40, burst_write: true, burst_read: true, max_burst: 4}
  registers:
    a: {address: 0x00, reset: 0xA0}
    b: {address: 0x01, reset: 0xB0}
    c: {address: 0x02, reset: 0xC0}
    d: {address: 0x03, reset: 0xD0}
    e: {address: 0x04, reset: 0xE0}
    action: {address: 0x05, reset: 0, fields: {start: {bits: 0, trigger: self_clearing}}}
    f: {address: 0x06, reset: 0xF0}
    g: {address: 0x08, reset: 0x80}
    h: {address: 0x0B, reset: 0x10}
    i: {address: 0x0C, reset: 0x20}

scenarios:
  a new shadow sends everything, up to each hole and to the end of the burst range:
    - call: update a=0x01
      bus: W 00 01 B0 C0 D0 E0 00 F0, W 08 80, W 0B 10, W 0C 20
    - flush

  nothing is sent for a value that the chip has:
    - assume_reset
    - update a=0xA0

  neighbours share a transaction:
    - assume_reset
    - {call: update c=0x03 b=0x02, bus: W 01 02 03}
    - {call: update d=0x04, bus: W 03 04}

  a gap of one byte is bridged:
    - assume_reset
    - {call: update a=0x01 c=0x03 e=0x05, bus: W 00 01 B0 03 D0 05}

  a gap of two costs the same either way, and is left:
    - assume_reset
    - call: update a=0x01 d=0x04
      bus: W 00 01, W 03 04

  a register with a trigger is no bridge:
    - assume_reset
    - call: update e=0x05 f=0x06
      bus: W 04 05, W 06 06

  a hole is no bridge:
    - assume_reset
    - call: update f=0x06 g=0x08
      bus: W 06 06, W 08 08

  on SPI a gap of one is left, and only a burst has the flag:
    - assume_reset
    - call: update a=0x01 c=0x03 d=0x04
      bus: MOSI 00 01, MOSI 42 03 04

  a read stops at each hole:
    - call: read_all
      bus: W 00 R 01..05 00 07, W 08 R 09, W 0B R 0C 0D
      gives: a=1 f=7 g=9 i=13

  a read stops at max_burst:
    - call: read_all
      bus: |
        MOSI C0 MISO xx 01..04
        MOSI C4 MISO xx 05 00 07
        MOSI 88 MISO xx 09
        MOSI CB MISO xx 0C 0D
      gives: d=4 e=5 g=9 h=12

  after a failure only what was not confirmed is sent:
    - assume_reset
    - call: update a=0x01 g=0x08 i=0x0C
      bus: W 00 01, W 08 08 fails
      fails: bus
    - call: flush
      bus: W 08 08, W 0C 0C

  a register whose write failed is sent even if it is changed back:
    - assume_reset
    - {call: update a=0x01, bus: W 00 01 fails, fails: bus}
    - {call: update a=0xA0, bus: W 00 A0}

  encode fills no gap:
    - call: encode a=0x01 c=0x03 d=0xD0
      bus: W 00 01, W 02 03 D0
