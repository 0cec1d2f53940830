spec: |
  flat: true
  bus: {i2c: {address: 0x40, burst_write: true}}
  registers:
    before: {address: 0, reset: 0, fields: {x: 7:0}}
    errors: {address: 1, reset: 0, fields: {counting: 7, count: {bits: 3:0, on_read: clear}}}
    after: {address: 2, reset: 0, fields: {y: 7:0}}

scenarios:
  what a load has cleared is not written back:
    - {call: load, bus: "W 00 R 00, W 01 R 05, W 02 R 00"}
    - {call: update counting=true, bus: W 01 80}
  nor does its register fill a gap:
    - {call: load, bus: "W 00 R 00, W 01 R 05, W 02 R 00"}
    - {call: update x=1 y=1, bus: "W 00 01, W 02 01"}
  a count that was set is gone after a load too:
    - assume_reset
    - {call: update count=5, bus: W 01 05}
    - {call: load, bus: "W 00 R 00, W 01 R 05, W 02 R 00"}
    - {call: update counting=true, bus: W 01 80}
  so setting it again sends it:
    - assume_reset
    - {call: update count=5, bus: W 01 05}
    - {call: load, bus: "W 00 R 00, W 01 R 05, W 02 R 00"}
    - {call: update count=5, bus: W 01 05}
