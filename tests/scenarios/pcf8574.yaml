# There is no sub-address. A read gives the pins and not the latch, so changes start from the shadow.
spec: |
  flat: true
  bus: {i2c: {address: 0x20, write_frame: data, read_frame: {receive: data}}}
  registers:
    latch: {address: 0, access: wo, reset: 0xFF, fields: {high: 7:4, low: 3:0}}
    pins: {address: 0, access: ro, fields: {levels: 7:0}}

scenarios:
  the byte goes alone:
    - {call: write high=0xA low=5, bus: W A5}
    - {call: read pins, bus: R A4, gives: levels=0xA4}

  a change starts from the latch:
    - assume_reset
    - {call: update low=5, bus: W F5}
    - {call: read pins, bus: R 04, gives: levels=4}
    - {call: update high=0xA, bus: W A5}
