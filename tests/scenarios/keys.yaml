# A supply that locks itself again after each write.
spec: |
  flat: true
  bus: {i2c: {address: 0x24, burst_write: true}}
  registers:
    password: {address: 0x10, access: wo, reset: 0, fields: {word: {bits: 7:0, fixed: 0x5A}}}
    second: {address: 0x11, access: wo, reset: 0xC3}
    mask: {address: 0x15, reset: 0x00}
    rail: {address: 0x16, reset: 0x10, unlocked_by: password, fields: {level: 5:0}}
    core: {address: 0x17, reset: 0x00, unlocked_by: [password, second], fields: {go: {bits: 7, trigger: rising_edge}, core_level: 5:0}}

scenarios:
  the key goes before each write:
    - assume_reset
    - {call: update level=3, bus: "W 10 5A, W 16 03"}
    - {call: update level=4, bus: "W 10 5A, W 16 04"}
    - flush
  a new shadow sends keys at no other time, and bursts through no locked register:
    - {call: update mask=1, bus: "W 15 01, W 10 5A, W 16 10, W 10 5A, W 11 C3, W 17 00"}
  each half of a rising edge is unlocked:
    - assume_reset
    - {call: update go=true, bus: "W 10 5A, W 11 C3, W 17 00, W 10 5A, W 11 C3, W 17 80"}
  direct access sends the key too:
    - {call: write level=9, bus: "W 10 5A, W 16 09"}
    - {call: modify level=2, bus: "W 16 R 09, W 10 5A, W 16 02"}
  a retry starts with the key:
    - assume_reset
    - {call: update level=3, bus: "W 10 5A, W 16 03 fails", fails: bus}
    - {call: flush, bus: "W 10 5A, W 16 03"}
