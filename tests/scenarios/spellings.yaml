# What a user types, in `encode` and in the calculator.
spec: |
  flat: true
  bus: {i2c: {address: 0x6B}}
  registers:
    battery: {address: 0, reset: 0, fields: {capacity: {bits: 7:0, scale: {unit: mAh, step: 25}}}}
    watchdog: {address: 1, reset: 0, fields: {timeout: {bits: 7:0, scale: {unit: h, step: 0.25}}}}
    timer: {address: 2, reset: 0, fields: {limit: {bits: 1:0, values: {4h: 0, 6h: 1, 10h: 2, 16h: 3}}}}
    charge: {address: 3, reset: 0, fields: {ceiling: {bits: 5:0, scale: {unit: V, offset: 3.5, step: 0.03}}}}
    sense: {address: 4, reset: 0, fields: {drop: {bits: 6:0, scale: {unit: V, step: 0.005}}}}
    trim: {address: 5, reset: 0, fields: {skew: {bits: 7:0, signed: true}}}
    scratch: {address: 6, reset: 0, fields: {note: 7:0}}

scenarios:
  2h is a time, not 0x02: [assume_reset, {call: update timeout=2h, bus: W 01 08}]
  10h is the value of that name: [assume_reset, {call: update limit=10h, bus: W 02 02}]
  3Ah is hexadecimal in a plain field: [assume_reset, {call: update note=3Ah, bus: W 06 3A}]
  a decimal number too large for a signed field: [assume_reset, {call: update skew=254, fails: code}]
