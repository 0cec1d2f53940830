# Quantities between two codes, and in other units than their scale's.
spec: |
  flat: true
  bus: {i2c: {address: 0x6A, max_clock: 400kHz}}
  registers:
    dac: {address: 0, reset: 0, fields: {level: {bits: 7:0, scale: {unit: V, step: 10mV}}}}
    trim: {address: 1, reset: 0, fields: {bias: {bits: 7:0, signed: true, scale: {unit: V, step: 0.01}}}}
    charge: {address: 2, reset: 0, fields: {ceiling: {bits: 7:2, scale: {unit: V, offset: 3.84, step: 0.016}}}}
    battery: {address: 3, reset: 0, fields: {capacity: {bits: 7:0, scale: {unit: mAh, step: 50}}}}
    watchdog: {address: 4, reset: 0, fields: {timeout: {bits: 7:0, scale: {unit: min, step: 1}}}}

scenarios:
  a half rounds up: [assume_reset, {call: update level=0.145V, bus: W 00 0F}]
  a negative half rounds down: [assume_reset, {call: update bias=-0.145V, bus: W 01 F1}]
  a prefix: [assume_reset, {call: update level=350mV, bus: W 00 23}]
  the bits of a negative code: [assume_reset, {call: update bias=0xFF, bus: W 01 FF}]
  the nearest code lies above: [{call: encode ceiling=4.2V, bus: W 02 5C, says: 4.208 V}]
  2Ah is a charge: [assume_reset, {call: update capacity=2Ah, bus: W 03 28}]
  1h is a time: [assume_reset, {call: update timeout=1h, bus: W 04 3C}]
