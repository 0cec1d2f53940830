# A chip that has been reset gives its reset values. A shadow must not take them for its settings.
spec: |
  flat: true
  bus: {i2c: {address: 0x48}}
  registers:
    mode: {address: 0, reset: 0, volatile: true, fields: {run: 7, rate: 3:0}}
    alert:
      address: 1
      reset: 0
      volatile: true
      fields: {armed: 7, threshold: 6:4, tripped: {bits: 0, access: ro, on_read: clear}}
    system: {address: 2, reset: 0, fields: {led: 7, reboot: {bits: 0, trigger: self_clearing, resets: true}}}
  commands:
    restart: {opcode: 0xFE, resets: true}

scenarios:
  after a command that resets:
    - call: load
      bus: W 00 R 05, W 01 R 30, W 02 R 00
    - stage run=true armed=true
    - {call: command restart, bus: W FE}
    - call: update led=true
      bus: W 00 R 00, W 00 85, W 01 B0, W 02 80

  after a restore that failed:
    - call: load
      bus: W 00 R 05, W 01 R 30, W 02 R 00
    - stage run=true armed=true
    - {call: restore, bus: W 00 85 fails, fails: bus}
    - call: update led=true
      bus: W 00 R 00, W 00 85, W 01 B0, W 02 80

  after a trigger, while the chip is still starting:
    - call: load
      bus: W 00 R 05, W 01 R 30, W 02 R 00
    - call: update reboot=true
      bus: W 00 R 05, W 02 01, W 00 05 fails
      fails: bus
    - call: update led=true
      bus: W 00 R 00, W 00 05, W 01 30, W 02 80

  the same, with a field set beside the trigger:
    - call: load
      bus: W 00 R 05, W 01 R 30, W 02 R 00
    - call: update reboot=true run=true
      bus: W 00 R 05, W 02 01, W 00 85 fails
      fails: bus
    - call: update led=true
      bus: W 00 R 00, W 00 85, W 01 30, W 02 80

  the same, with a field set in a register that a read clears:
    - call: load
      bus: W 00 R 05, W 01 R 30, W 02 R 00
    - call: update reboot=true armed=true
      bus: W 00 R 05, W 01 R 30, W 02 01, W 00 05 fails
      fails: bus
    - call: flush
      bus: W 00 05, W 01 B0
