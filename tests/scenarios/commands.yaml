spec: |
  flat: true
  byte_order: big
  bus: {i2c: {address: 0x44, burst_write: true}}
  registers:
    heater: {address: 0x00, reset: 0x00, fields: {power: 2:0}}
    period: {address: 0x01, reset: 0x0A, fields: {ticks: 7:0}}
    run: {address: 0x02, reset: 0x00, fields: {enabled: 7, wipe: {bits: 0, trigger: self_clearing, resets: all}}}
  commands:
    reboot: {opcode: 0xFE, resets: true}
    calibrate:
      opcode: 0x90
      input: {width: 16, byte_order: little, fields: {offset: {bits: 11:0, signed: true}, store: 15}}

scenarios:
  an input has its own byte order:
    - {call: command calibrate offset=-2 store=true, bus: W 90 FE 8F}

  after a command that resets, the next flush sends everything:
    - assume_reset
    - {call: update power=3, bus: W 00 03}
    - {call: command reboot, bus: W FE}
    - {call: flush, bus: W 00 03 0A 00}

  so it does if that command may have acted:
    - assume_reset
    - {call: command reboot, bus: W FE fails, fails: bus}
    - {call: flush, bus: W 00 00 0A 00}

  a trigger that resets its own register has that sent again too:
    - assume_reset
    - call: update wipe=true enabled=true
      bus: W 02 81, W 00 00 0A 80
