# Each kind of step, and each way in which one fails.
spec: |
  flat: true
  bus: {i2c: {address: 0x77}}
  registers:
    identity: {address: 0xD0, access: ro}
    control: {address: 0xE0, reset: 0, fields: {soft_reset: {bits: 0, trigger: self_clearing, resets: true}}}
    state: {address: 0xF3, access: ro, fields: {ready: 0}}
    config: {address: 0xF5, reset: 0, fields: {filter: 4:2, fast: 0}}
    supply: {address: 0xF6, reset: 0, fields: {level: {bits: 3:0, scale: {unit: V, step: 0.1}}}}
  rules: [{when: {fast: true}, require: {filter: 0}}]
  commands:
    select: {opcode: 0xB0, input: {fields: {channel: 2:0, tag: {bits: 7, fixed: 1}}}}
  procedures:
    start:
      steps:
        - expect: {identity: [0x58, 0x60]}
        - set: {soft_reset: true}
        - wait: 2ms
        - until: {ready: true}
          timeout: 2ms
          every: 1ms
        - send: all
        - command: select
          input: {channel: 2}
    restart: {steps: [set: {soft_reset: true}, wait: 1ms]}
    ramp: {steps: [set: {level: 500mV}, wait: 50us, set: {level: 1V, fast: true}, send: [config]]}

scenarios:
  a start sends nothing between the reset and the chip's answer:
    - stage filter=4
    - call: procedure start
      bus: |
        W D0 R 60, W E0 01, wait 2ms, W F3 R 00, wait 1ms, W F3 R 01
        W E0 00, W F5 10, W F6 00, W B0 82
    - flush
  another chip:
    - {call: procedure start, bus: W D0 R 61, fails: unexpected, says: "start, step 1"}
  a chip that is never ready:
    - call: procedure start
      bus: W D0 R 58, W E0 01, wait 2ms, W F3 R 00, wait 1ms, W F3 R 00, wait 1ms, W F3 R 00
      fails: timeout
      says: start, step 4
    - {call: flush, bus: "W F5 00, W F6 00"}
  a bus error ends it:
    - {call: procedure start, bus: "W D0 R 58, W E0 01 fails", fails: dropped}
  what a reset left pending goes at the end:
    - assume_reset
    - {call: procedure restart, bus: "W E0 01, wait 1ms, W F5 00, W F6 00"}
  each set is one update:
    - assume_reset
    - {call: procedure ramp, bus: "W F6 05, wait 50us, W F5 01, W F6 0A, W F5 01"}
  a step is refused by what the shadow holds:
    - assume_reset
    - stage filter=1
    - {call: procedure ramp, bus: "W F5 04, W F6 05, wait 50us", fails: rule}
  encode runs it after the settings:
    - {call: encode --procedure restart filter=4, bus: "W E0 01, wait 1ms, W F5 10, W F6 00"}
