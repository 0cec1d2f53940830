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
