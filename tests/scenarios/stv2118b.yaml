# The bytes are from the datasheet's register tables.
spec: specs/stv2118b.yaml

scenarios:
  a new shadow sends the initial conditions, one register at a time:
    - call: update mute=true
      bus: |
        W 00 10, W 01 20, W 02 10, W 03 20, W 04 20, W 05 20, W 06 20, W 07 20, W 08 04
        W 09 20, W 0A 06, W 0B 20, W 0C 20, W 0D 04, W 0E 00, W 0F 20, W 10 01, W 11 00

  a write-only register keeps its other fields:
    - assume_reset
    - {call: update svhs=true, bus: W 0A 16}
    - {call: update colour_standard=ntsc_xtal2_104, bus: W 0A 1B}

  the cut-off falls as its code rises:
    - assume_reset
    - call: update red_cutoff=-150mV green_cutoff=150mV
      bus: W 04 3F, W 06 00

  a standard that is not allowed:
    - assume_reset
    - {call: update chroma=0x05, fails: code}

  the status has no sub-address:
    - call: read status
      bus: R ED
      gives: chip_id=stv2118b identified_standard=secam_xtal1 no_svhs=true no_video=false field_rate=hz_50

  power-up writes every register, pending or not:
    - assume_reset
    - call: procedure power_up
      bus: |
        W 00 10, W 01 20, W 02 10, W 03 20, W 04 20, W 05 20, W 06 20, W 07 20, W 08 04
        W 09 20, W 0A 06, W 0B 20, W 0C 20, W 0D 04, W 0E 00, W 0F 20, W 10 00, W 11 00
