# A written 0 clears a flag, so the flags that must stay are written as 1. No frame is needed.
spec: |
  flat: true
  bus: {i2c: {address: 0x68}}
  registers:
    flags: {address: 0x0F, volatile: true, reset: 0x88, fields: {stopped: 7, clock_out: 3, alarm2: 1, alarm1: 0}}

scenarios:
  one alarm is cleared, and the other is spared:
    - {call: write stopped=true alarm2=true alarm1=false, bus: W 0F 8A}

  modify keeps the setting beside them:
    - {call: modify stopped=true alarm2=true alarm1=false, bus: "W 0F R 09, W 0F 8A"}
