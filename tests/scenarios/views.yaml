# A radio with two sets of registers at the same addresses, and a clock's two forms of the hour.
spec: |
  flat: true
  bus: {i2c: {address: 0x33}}
  registers:
    operation:
      address: 0x20
      reset: 0
      fields:
        modem: {bits: 7, values: {fsk: 0, lora: 1}}
        restart: {bits: 0, trigger: self_clearing, resets: true}
    receiver: {address: 0x0D, reset: 0x0E, when: {modem: fsk}, fields: {threshold: 3:0, again: {bits: 6, trigger: self_clearing, resets: true}}}
    pointer: {address: 0x0D, reset: 0x80, when: {modem: lora}, fields: {start: 7:0}}
    spreading: {address: 0x0E, reset: 0x70, when: {modem: lora}, fields: {factor: 7:4}}
    hours:
      address: 0x30
      reset: 0
      fields:
        twelve_hour: 6
        pm: {bits: 5, when: {twelve_hour: true}}
        hour_12: {bits: 4:0, encoding: bcd, range: 1..12, when: {twelve_hour: true}}
        hour_24: {bits: 5:0, encoding: bcd, range: 0..23, when: {twelve_hour: false}}

scenarios:
  a new shadow sends the views that exist, after their condition:
    - {call: flush, bus: "W 20 00, W 30 00, W 0D 0E"}
    - flush
    - {call: update modem=lora, bus: "W 20 80, W 0D 80, W 0E 70"}
  a register outside its view is refused:
    - assume_reset
    - {call: update factor=9, fails: view}
    - {call: update modem=lora threshold=1, fails: view}
    - {call: update factor=9 modem=lora, bus: "W 20 80, W 0E 90"}
  the other register at a written address is sent again:
    - assume_reset
    - {call: update threshold=1, bus: W 0D 01}
    - {call: update modem=lora, bus: "W 20 80, W 0D 80"}
  a staged register waits for its view:
    - assume_reset
    - stage threshold=2
    - {call: update modem=lora, bus: W 20 80}
    - flush
    - {call: update modem=fsk, bus: "W 20 00, W 0D 02"}
  a trigger does not wait for its view:
    - assume_reset
    - stage again=true
    - {call: update modem=lora, bus: W 20 80}
    - {call: update modem=fsk, bus: "W 20 00, W 0D 0E"}
  a load reads the views that exist:
    - {call: load, bus: "W 20 R 80, W 30 R 23, W 0D R 11, W 0E R A0", gives: modem=lora hour_24=23}
    - flush
    - {call: restore, bus: "W 20 80, W 30 23, W 0D 11, W 0E A0"}
  a reset leaves the other view pending:
    - assume_reset
    - {call: update modem=lora factor=9, bus: "W 20 80, W 0E 90"}
    - {call: update modem=fsk restart=true, bus: "W 20 01, W 30 00, W 0D 0E"}
    - {call: update modem=lora, bus: "W 20 80, W 0D 80, W 0E 90"}
  a field outside its view is refused:
    - assume_reset
    - {call: update hour_12=5, fails: view}
    - {call: update hour_24=21, bus: W 30 21}
    - {call: update twelve_hour=true pm=false hour_12=11, bus: W 30 51}
    - {call: update hour_24=3, fails: view}
  only the range of the view that exists counts:
    - assume_reset
    - {call: update twelve_hour=true, fails: code}
    - {call: update hour_24=19, bus: W 30 19}
