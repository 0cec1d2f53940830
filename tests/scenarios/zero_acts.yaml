# The status register of a DS3231, whose alarm flags a written 0 clears.
spec: |
  flat: true
  bus: {i2c: {address: 0x68}}
  registers:
    flags:
      address: 0x0F
      volatile: true
      reset: 0x08
      fields:
        clock_out: 3
        alarm_2: {bits: 1, on_write_zero: clear}
        alarm_1: {bits: 0, on_write_zero: clear}
    pins: {address: 0x10, reset: 0x00, fields: {level: 7:4, flip: {bits: 0, on_write_zero: toggle}}}

scenarios:
  clearing one flag spares the other, whatever was read:
    - assume_reset
    - {call: update alarm_1=false, bus: "W 0F R 09, W 0F 0A"}
    - {call: update clock_out=false, bus: "W 0F R 0A, W 0F 03"}
  a new shadow asks for nothing:
    - {call: flush, bus: "W 0F 0B, W 10 01"}
  a load asks for nothing:
    - {call: load, bus: "W 0F R 08, W 10 R 50"}
    - flush
    - {call: restore, bus: "W 0F 0B, W 10 51"}
  a request gets one attempt:
    - assume_reset
    - stage flip=false
    - {call: flush, bus: W 10 00 fails, fails: dropped}
    - {call: flush, bus: W 10 01}
  direct access:
    - {call: write level=2, bus: W 10 21}
    - {call: modify alarm_2=false, bus: "W 0F R 0A, W 0F 09"}
