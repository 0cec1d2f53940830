# Settings that share a register with a flag which a read clears.
spec: |
  flat: true
  bus: {i2c: {address: 0x29}}
  registers:
    gain: {address: 0x00, reset: 0, fields: {level: 3:0}}
    alert:
      address: 0x04
      reset: 0
      volatile: true
      fields: {armed: 7, threshold: 6:4, tripped: {bits: 0, access: ro, on_read: clear}}
    wake:
      address: 0x08
      reset: 0
      fields: {on_tap: 5, on_tilt: 4, woke: {bits: 0, access: ro, on_read: clear}}
    overruns: {address: 0x0C, access: ro, fields: {lost: {bits: 7:0, on_read: clear}}}

scenarios:
  load reads those that hold settings:
    - call: load
      bus: W 00 R 03, W 04 R A1, W 08 R 21
      gives: level=3
    - flush
    - {call: update on_tilt=true, bus: W 08 30}
    - call: restore
      bus: W 00 03, W 04 A0, W 08 30

  read_all reads none of them:
    - {call: read_all, bus: W 00 R 03, gives: level=3}

  a read that asks for one gets it:
    - {call: read overruns, bus: W 0C R 11, gives: lost=17}

  an update of another register reads none of them:
    - assume_reset
    - {call: update level=5, bus: W 00 05}
    - refresh

  a change of the volatile one keeps what the chip holds:
    - assume_reset
    - call: update threshold=3
      bus: W 04 R 81, W 04 B0

  the read is part of the flush:
    - assume_reset
    - stage threshold=3
    - stage level=1
    - call: flush
      bus: W 04 R F0, W 00 01, W 04 B0

  a field that is set to what the shadow has is sent too:
    - assume_reset
    - call: update armed=false
      bus: W 04 R D0, W 04 50

  each change reads it anew:
    - assume_reset
    - call: update armed=true
      bus: W 04 R 20, W 04 A0
    - call: update threshold=7
      bus: W 04 R 21, W 04 70

  setting the whole register needs no read:
    - assume_reset
    - {call: update alert=0x90, bus: W 04 90}

  if the read fails, the next flush reads again:
    - assume_reset
    - {call: update threshold=3, bus: W 04 R xx fails, fails: bus}
    - call: flush
      bus: W 04 R 80, W 04 B0

  a new shadow writes it without reading:
    - call: update threshold=3
      bus: W 00 00, W 04 30, W 08 00

  the one that is not volatile is changed from the shadow:
    - assume_reset
    - {call: update on_tap=true, bus: W 08 20}
