spec: |
  flat: true
  bus: {i2c: {address: 0x40}}
  registers:
    errors: {address: 1, reset: 0x03, fields: {counting: 7, count: {bits: 3:0, on_read: clear}}}

scenarios:
  a count that was written is gone after a read:
    - {call: capture, bus: "W 01 05, W 01 R 06"}
    - {call: encode counting=true, bus: W 01 80}
  so is the one from the reset:
    - {call: capture, bus: W 01 R 03}
    - {call: encode counting=true, bus: W 01 80}
