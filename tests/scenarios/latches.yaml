# A carrier that takes effect with its lowest byte, and a chain of latches.
spec: |
  flat: true
  bus: {spi: {write_flag: 0x80, burst_write: true, burst_read: true}}
  registers:
    f_high: {address: 6, reset: 0x6C, latched_by: f_low}
    f_middle: {address: 7, reset: 0x80, latched_by: f_low}
    f_low: {address: 8, reset: 0x00}
    apply: {address: 0x10, reset: 0x01}
    bank: {address: 0x20, reset: 0x02, latched_by: apply}
    gain: {address: 0x30, reset: 0x03, latched_by: bank}
  fields:
    carrier: [f_high.7:0, f_middle.7:0, f_low.7:0]

scenarios:
  the latch follows although it has not changed:
    - assume_reset
    - {call: update carrier=0x708100, bus: MOSI 86 70 81 00}
  a latched register fills no gap:
    - assume_reset
    - {call: update f_high=0x70, bus: "MOSI 86 70, MOSI 88 00"}
  the latch may go alone:
    - assume_reset
    - {call: update f_low=0x01, bus: MOSI 88 01}
  a chain is followed against the order of addresses:
    - assume_reset
    - {call: update gain=0x07, bus: "MOSI B0 07, MOSI A0 02, MOSI 90 01"}
  the latch stays pending after a failure:
    - assume_reset
    - {call: update bank=0x05, bus: "MOSI A0 05, MOSI 90 01 fails", fails: bus}
    - {call: flush, bus: MOSI 90 01}
    - flush
