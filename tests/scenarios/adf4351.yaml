# The address is the low three bits of a word. R0 goes last, since it makes the others take effect.
spec: |
  flat: true
  addressing: registers
  byte_order: big
  bus: {spi: {write_frame: data.31:3 address.2:0}}
  registers:
    r0: {address: 0, width: 32, access: wo, reset: 0, write_last: true, fields: {whole: 30:15, fraction: 14:3}}
    r5: {address: 5, width: 32, access: wo, reset: 0x00180000, fields: {lock_pin: 23:22, reserved: {bits: 20:19, fixed: 3}}}

scenarios:
  the address ends the word:
    - {call: write lock_pin=1, bus: MOSI 00 58 00 05}
    - {call: write whole=100 fraction=25, bus: MOSI 00 32 00 C8}

  r0 goes last:
    - call: update whole=100 fraction=25 lock_pin=1
      bus: MOSI 00 58 00 05, MOSI 00 32 00 C8
