# A reset that loads what the selected standard needs. The phase is not known for either.
spec: |
  flat: true
  bus: {i2c: {address: 0x58}}
  registers:
    control:
      address: 0
      reset: 0
      fields:
        standard: {bits: 7:6, values: {pal: 0, ntsc: 2}}
        restart: {bits: 1, trigger: self_clearing, resets: true}
    increment: {address: 4, reset: {by: standard, pal: 0x0A, ntsc: 0x08}, fields: {step: 7:0}}
    phase: {address: 7, reset: {by: standard}, fields: {angle: 7:0}}
  commands:
    reboot: {opcode: 0x7E, resets: true}

scenarios:
  the chip keeps what the reset has loaded:
    - {call: update standard=ntsc restart=true, bus: "W 00 82, W 04 08"}
    - {call: restore, bus: "W 00 80, W 04 08"}
    - {call: update standard=pal restart=true, bus: "W 00 02, W 04 0A"}
  what the caller sets counts, even if it looks unchanged:
    - assume_reset
    - {call: update standard=ntsc step=0x0A angle=0 restart=true, bus: "W 00 82, W 04 0A, W 07 00"}
  it counts in later resets too:
    - assume_reset
    - {call: update angle=0, bus: W 07 00}
    - {call: update standard=ntsc restart=true, bus: "W 00 82, W 04 08, W 07 00"}
  a load is no choice of the caller's:
    - {call: load, bus: "W 00 R 00, W 04 R 0A, W 07 R 33"}
    - {call: restore, bus: "W 00 00, W 04 0A, W 07 33"}
    - {call: update standard=ntsc restart=true, bus: "W 00 82, W 04 08"}
  a reset of the standard too loads its own:
    - {call: update standard=ntsc restart=true, bus: "W 00 82, W 04 08"}
    - {call: command reboot, bus: W 7E}
    - {call: flush, bus: "W 00 80, W 04 0A"}
