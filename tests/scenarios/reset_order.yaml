# A reset that works only after a key, which works only after a password.
spec: |
  flat: true
  bus: {i2c: {address: 0x34, burst_write: true}}
  registers:
    control: {address: 0x00, reset: 0, fields: {led: 4, reboot: {bits: 0, trigger: self_clearing, resets: true}}}
    key:
      address: 0x01
      access: wo
      reset: 0
      write_before: control
      fields: {unlock: {bits: 7:0, trigger: self_clearing, values: {idle: 0, open: 0xC3}}}
    password: {address: 0x02, reset: 0, write_before: key, fields: {word: 7:0}}
    voltage: {address: 0x08, reset: 0x20, fields: {level: 5:0}}

scenarios:
  a reset goes first and alone, and the rest follows:
    - assume_reset
    - call: update reboot=true level=0x28
      bus: W 00 01, W 02 00, W 01 00, W 08 28

  the key goes before the reset:
    - assume_reset
    - call: update reboot=true unlock=open
      bus: W 01 C3, W 00 01, W 02 00, W 01 00, W 08 20

  so does what must go before the key, and the reset undoes it:
    - assume_reset
    - call: update reboot=true unlock=open word=0x77 level=0x28
      bus: W 02 77, W 01 C3, W 00 01, W 02 77, W 01 00, W 08 28

  a chain ends at a register that is not pending:
    - assume_reset
    - call: update reboot=true word=0x77
      bus: W 00 01, W 02 77, W 01 00, W 08 20

  a new shadow has the whole chain pending:
    - call: update reboot=true unlock=open
      bus: W 02 00, W 01 C3, W 00 01, W 02 00, W 01 00, W 08 20

  without a reset the order is the same:
    - assume_reset
    - call: update led=true unlock=open word=0x77
      bus: W 02 77, W 01 C3, W 00 10

  if the key fails, neither request is sent later:
    - assume_reset
    - {call: update reboot=true unlock=open, bus: W 01 C3 fails, fails: dropped}
    - call: flush
      bus: W 01 00, W 00 00

  a reset that may have acted has everything sent again:
    - assume_reset
    - {call: update level=0x28, bus: W 08 28}
    - {call: update reboot=true, bus: W 00 01 fails, fails: dropped}
    - call: flush
      bus: W 02 00, W 01 00, W 00 00, W 08 28

  encode sends the key first:
    - call: encode reboot=true unlock=open
      bus: W 01 C3, W 00 01
