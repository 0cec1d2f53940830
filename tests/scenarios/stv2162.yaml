# The bytes are from the datasheet's register tables.
spec: specs/stv2162.yaml

scenarios:
  a reply of five bytes, with a ninth bit of each counter in the second:
    - call: read_all
      bus: R A8 A0 80 FF 01
      gives: >-
        power_on_reset=true overload=false video_identified=true field_rate=hz_100
        red_cutoff_counter=0x101 green_cutoff_counter=0x1FE blue_cutoff_counter=3

  its first byte alone:
    - {call: read status, bus: R 54, gives: overload=true field_rate=hz_120 tube_cold=true}

  the S correction lies in two registers:
    - call: encode s_correction=0b1001 system_voltage=0x21 east_west_shape=0x12
      bus: W 01 A1, W 02 52

  encode refuses to guess the rest of a register:
    - {call: encode s_correction=0b1001, fails: code}

  the set starts blanked, shows its picture, recovers from an overload and goes off:
    - stage system_voltage=0x15 horizontal_frequency=8 red_drive=0x21 green_drive=0x22
    - call: procedure start
      bus: |
        W 01 15, W 02 00, W 03 00, W 04 00, W 05 00, W 06 00, W 07 00, W 08 00, W 09 00
        W 0A 00, W 0B 00, W 0C 00, W 0D 00, W 0E 00, W 0F 00, W 10 00, W 11 00, W 12 00
        W 13 00, W 14 00, W 15 21, W 16 22, W 17 00
        W 00 08, W 00 18
    - {call: procedure unblank, bus: W 00 38}
    - {call: procedure recover_from_overload, bus: "W 00 08, W 00 18"}
    - {call: procedure unblank, bus: W 00 38}
    - call: procedure switch_off
      bus: W 16 62, W 15 61, W 00 08, W 15 21, W 16 22

  a start that fails does not switch the set on:
    - {call: procedure start, bus: "W 01 00, W 02 00 fails", fails: bus}
