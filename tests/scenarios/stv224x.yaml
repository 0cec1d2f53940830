# The bytes are from sections 6.3 to 6.5 and 7 of the datasheet, as the spec reads those that it marks `uncertain`.
spec: specs/stv224x.yaml

scenarios:
  power-up writes every register, pending or not:
    - assume_reset
    - call: procedure power_up
      bus: W 00 80 07 10 20 00 7F 00 20*8 08 10 00 00 00 20 00 20 20 08 00*7

  FM wide mode follows its conditions:
    - assume_reset
    - {call: update intercarrier=true, bus: W 06 40}
    - {call: procedure enable_fm_wide, bus: "W 06 00, W 1F 30, W 04 0C"}

  the same with the status of the levelling:
    - assume_reset
    - {call: procedure enable_fm_wide_with_avl_status, bus: "W 1F 20, W 04 0C"}

  a variant without quasi-split sound has no wide mode:
    - open variant=stv2246
    - {call: procedure enable_fm_wide, fails: variant}

  the manual levels are cleared before the loop starts:
    - assume_reset
    - {call: procedure start_manual_cutoff, bus: W 0D E0}
    - {call: update red_manual_cutoff=0x122 green_manual_cutoff=0xAA blue_manual_cutoff=0x77, bus: W 1A 91 55 77}
    - {call: procedure start_automatic_cutoff, bus: "W 1A 00 00 00, W 0D 20"}

  the safety input is reset and armed again:
    - assume_reset
    - {call: procedure reset_safety, bus: "W 15 80, W 15 00"}

  the standards at 4.43 MHz:
    - assume_reset
    - {call: procedure select_pal_bg, bus: W 06 04}
    - {call: procedure select_pal_i, bus: W 06 02}
    - {call: procedure select_pal_dk, bus: W 06 00}
    - {call: procedure select_secam_dk, bus: W 13 10}
    - {call: procedure select_secam_l, bus: "W 01 17, W 04 20"}
    - {call: procedure select_secam_l_prime, bus: W 01 37}
    - {call: procedure select_secam_bg, bus: "W 01 07, W 04 00 7F 04"}

  the standards at 3.58 MHz:
    - assume_reset
    - {call: procedure select_ntsc_m, bus: "W 06 06, W 0B A0, W 13 0A, W 17 E0"}
    - {call: procedure select_pal_m, bus: W 13 02}
    - {call: procedure select_pal_n, bus: "W 0B 20, W 17 20"}

  a variant without positive modulation has no standard L:
    - open variant=stv2249
    - assume_reset
    - {call: procedure select_secam_l, fails: variant}
    - flush

  the carrier level, by the name of its Gray code and as a number:
    - {call: read_all, bus: R 00 80 30 01, gives: sound_carrier_level=level_5 sound_carrier_strength=4}
    - {call: read_all, bus: R 00 80 20 01, gives: sound_carrier_level=level_8 sound_carrier_strength=7}
