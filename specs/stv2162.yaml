# Model-transcribed from the datasheet; not checked against a real chip.
regsmith: 1
device: STV2162
doc: >-
  Video and deflection processor for 100/120 Hz (2H) television sets, with a controller for the switch-mode
  supply. Its controls cannot be read back, and the datasheet gives no reset values.
source: STV2162 product preview, January 1997
flat: true

bus:
  i2c:
    doc: >-
      Address bytes 8Ch (write) and 8Dh (read). The upper three bits of a sub-address are ignored, and a read
      answers with five status bytes. The datasheet states neither a clock limit nor auto-increment.
    source: Bus Description
    address: 0x46
    read: reply

registers:
  power:
    address: 0x00
    access: wo
    write_last: true
    doc: Standby, video start-up and line oscillator.
    source: Bus Description, Subaddress 0
    uncertain: >-
      The datasheet gives no order for the registers. Sending this one last is this project's choice, so that
      supply and deflection have their values before the set starts.
    fields:
      video_active:
        bits: 5
        doc: Releases the RGB outputs. At 0, for start-up, they are blanked and carry no cut-off lines (VID_ACT).
      power_on:
        bits: 4
        doc: >-
          Starts the VCC regulator and with it the set (S_ON). At 0 the chip is in standby, with bus and protection
          still working. Writing 0 also clears `overload`.
      horizontal_frequency:
        bits: 3:0
        doc: Free-running frequency of the line oscillator, lowest at 0 (H_VCO).

  supply:
    address: 0x01
    access: wo
    doc: System voltage, and the upper half of `s_correction`.
    source: Bus Description, Subaddress 1
    fields:
      system_voltage:
        bits: 5:0
        doc: Voltage that the switch-mode supply regulates to, lowest at 0 (S_VOLTAGE).

  east_west_shape:
    address: 0x02
    access: wo
    doc: Corner correction, and the lower half of `s_correction`.
    source: Bus Description, Subaddress 2
    fields:
      east_west_shape:
        bits: 5:0
        doc: How far the corners of the east-west parabola are flattened; 0 leaves a pure parabola (EW_SHAPE).

  east_west_amplitude:
    address: 0x03
    access: wo
    doc: Pincushion correction.
    source: Bus Description, Subaddress 3
    fields:
      test_mpx_high:
        bits: 7:6
        doc: Named MPX_3 and MPX_2 in the address map, but shown as 0 in the register's own table.
        fixed: 0
      east_west_amplitude:
        bits: 5:0
        doc: Amplitude of the east-west parabola (EW_AMPLITUDE).
        scale: {unit: V, points: {0: 0, 0x3F: 0.7}, approximate: true}

  horizontal_position:
    address: 0x04
    access: wo
    doc: Left-right position of the picture.
    source: Bus Description, Subaddress 4
    fields:
      test_mpx_low:
        bits: 7:6
        doc: Named MPX_1 and MPX_0 in the address map, but shown as 0 in the register's own table.
        fixed: 0
      horizontal_position:
        bits: 5:0
        doc: Lead of the rising edge of HDFL over the middle of the flyback pulse; 0x20 is nominal (H_POSITION, HPOS).
        scale: {unit: us, points: {0: 0, 0x3F: 4.7}, approximate: true}

  east_west_tilt:
    address: 0x05
    access: wo
    doc: Line clock source and trapezium correction.
    source: Bus Description, Subaddress 5
    fields:
      internal_clock:
        bits: 7
        doc: >-
          Runs the line deflection from the internal clock (FSCK). At 0, the normal setting, the 27 MHz clock on LDFL
          takes over once soft start has ended and video is identified.
        uncertain: >-
          The row has only seven legible cells, so this is bit 7 or bit 6. Bit 7 is taken, because bit 6 is the lost
          cell in the two short rows that can be checked.
      east_west_tilt:
        bits: 5:0
        doc: >-
          Asymmetry of the east-west parabola (EW_TILT). It is symmetrical at 0x20; lower codes raise it at the top of
          the picture and higher codes lower it there.

  horizontal_width:
    address: 0x06
    access: wo
    doc: VCR mode and picture width.
    source: Bus Description, Subaddress 6
    fields:
      vcr_mode:
        bits: 7:6
        doc: Mode of the PHI1 line loop (AUTO_VCR in bit 7, FORCE_VCR in bit 6). Code 11 is for testing the chip only.
        values:
          tv: {code: 0b00, doc: Never in VCR mode.}
          vcr: {code: 0b01, doc: Always in VCR mode.}
          auto: {code: 0b10, doc: "In VCR mode while the line count is not standard, as in trick play."}
      horizontal_width:
        bits: 5:0
        doc: Picture width, set through the east-west modulator; narrowest at 0 (H_WIDTH).

  vertical_position:
    address: 0x07
    access: wo
    doc: Up-down position of the picture.
    source: Bus Description, Subaddress 7
    fields:
      test_vertical:
        bits: 7:6
        doc: Named TST_V1 and TST_V0 in the address map, but shown as 0 in the register's own table.
        fixed: 0
      vertical_position:
        bits: 5:0
        doc: DC shift of the vertical deflection; higher codes move the picture up (V_DC).

  vertical_amplitude:
    address: 0x08
    access: wo
    doc: Picture height.
    source: Bus Description, Subaddress 8
    fields:
      vertical_amplitude:
        bits: 6:0
        doc: Peak-to-peak sawtooth across the sense pins over 270 lines, with `vertical_power_save` off (V_AMPLITUDE).
        scale: {unit: V, points: {0: 0.65, 0x7F: 1.73}, approximate: true}

  right_blanking:
    address: 0x09
    access: wo
    doc: Blanking of the right edge, and the top bit of `vertical_panning`.
    source: Bus Description, Subaddress 9
    fields:
      right_blanking:
        bits: 4:0
        doc: Edge of the oversize blanking on the right, from the middle of the flyback pulse (H_RIGHT_BLANKING).
        scale: {unit: us, points: {0: -2, 0x1F: -6.74}, approximate: true}

  left_blanking:
    address: 0x0A
    access: wo
    doc: Blanking of the left edge, and the lower two bits of `vertical_panning`.
    source: Bus Description, Subaddress 10
    fields:
      left_blanking:
        bits: 4:0
        doc: Edge of the oversize blanking on the left (H_LEFT_BLANKING).
        scale: {unit: us, points: {0: 2, 0x1F: 6.74}, approximate: true}

  pedestal_blanking:
    address: 0x0B
    access: wo
    doc: Adaptive brightness and vertical blanking.
    source: Bus Description, Subaddress 11
    fields:
      auto_pedestal:
        bits: 7:4
        doc: Brightness added when the average luminance is 100 IRE; 0 turns the function off (APL_LEVEL).
        scale: {unit: IRE, points: {0: 0, 0xF: 20}, approximate: true}
      vertical_blanking:
        bits: 3:0
        doc: >-
          Vertical blanking level on the sense pins (V_BLANKING). The fixed points of the S-correction and of the
          east-west parabola move with it.
        scale: {unit: V, points: {0: 0.52, 0xF: 0.6}, approximate: true}

  breathing:
    address: 0x0C
    access: wo
    doc: Keeps the picture size steady as the beam current changes.
    source: Bus Description, Subaddress 12
    fields:
      horizontal_breathing:
        bits: 7:4
        doc: Strength of the width compensation (H_BREATHING).
        scale: {unit: "%", points: {0: 0, 0xF: 10}, approximate: true}
      vertical_breathing:
        bits: 3:0
        doc: Strength of the height compensation (V_BREATHING).
        scale: {unit: "%", points: {0: 0, 0xF: 10}, approximate: true}

  colour_equalizer:
    address: 0x0D
    access: wo
    doc: Balance of U and V, and the upper three bits of `ramp_start`.
    source: Bus Description, Subaddress 13
    fields:
      colour_equalizer:
        bits: 4:0
        doc: Gain of the V input against the U input. Equal at 0x10; lower codes favour U, higher codes V (COLOR_EQUALIZER, CEQU).

  white_stretch_threshold:
    address: 0x0E
    access: wo
    doc: White stretch threshold, and the lower two bits of `ramp_start`.
    source: Bus Description, Subaddress 14
    fields:
      white_stretch_threshold:
        bits: 5:0
        doc: Luminance threshold of the white stretch (WS_THRESHOLD).
        scale: {unit: IRE, points: {0: 5, 0x3F: 40}, approximate: true}

  contrast:
    address: 0x0F
    access: wo
    doc: Colour matrix, white stretch and contrast.
    source: Bus Description, Subaddress 15
    fields:
      matrix:
        bits: 7
        doc: Coefficients that turn YUV into RGB (NTSC_PAL).
        values:
          pal_secam: {code: 0, doc: PAL and SECAM coefficients.}
          ntsc: {code: 1, doc: "NTSC coefficients. The text input still assumes PAL/SECAM, so its colours are not true."}
      white_stretch:
        bits: 6
        doc: Turns the white stretch on (WS_ON).
      contrast:
        bits: 5:0
        doc: Contrast, as a share of the maximum (CONTRAST).
        scale: {unit: "%", points: {0: 20, 0x3F: 100}, approximate: true}

  brightness:
    address: 0x10
    access: wo
    doc: Corner type, vertical power saving and brightness.
    source: Bus Description, Subaddress 16
    fields:
      corner_type:
        bits: 7
        doc: Chooses between two kinds of corner for the east-west parabola (EWS12).
        uncertain: The datasheet does not say what either code selects.
        values:
          type_0: {code: 0, doc: The corner given by a clear bit.}
          type_1: {code: 1, doc: The corner given by a set bit.}
      vertical_power_save:
        bits: 6
        doc: Turns on the power-saving mode of the vertical deflection (ENVPS).
      brightness:
        bits: 5:0
        doc: Shift of the black level (BRIGHTNESS).
        scale: {unit: IRE, points: {0: -30, 0x20: 0, 0x3F: 30}, approximate: true}

  saturation:
    address: 0x11
    access: wo
    doc: Text contrast, drive range and saturation.
    source: Bus Description, Subaddress 17
    fields:
      text_contrast_boost:
        bits: 7
        doc: >-
          Moves inserted text and OSD towards full contrast and middle saturation. At 0 they have the contrast of the
          picture (STOP_C_VAR).
      drive_gain:
        bits: 6
        doc: Range of the three drive controls (DRV_GAIN).
        values:
          low: {code: 0, doc: Gain of up to 4.6.}
          high: {code: 1, doc: Gain of up to 6.5.}
      saturation:
        bits: 5:0
        doc: Colour gain, from no colour at 0 to 3 dB of oversaturation at 0x3F (SATURATION).

  limiter:
    address: 0x12
    access: wo
    doc: Peak limiter and adaptive contrast.
    source: Bus Description, Subaddress 18
    fields:
      rgb_limit:
        bits: 7:6
        doc: Level at which R, G and B are clipped, between the matrix and the drive controls (RGB_LIM).
        scale: {unit: IRE, points: {0: 100, 3: 150}, approximate: true}
      auto_pix_threshold:
        bits: 5:0
        doc: Threshold of the adaptive contrast control (APX_THRESHOLD).
        scale: {unit: IRE, points: {0: 50, 0x3F: 100}, approximate: true}

  red_cutoff:
    address: 0x13
    access: wo
    doc: Red black point, and the upper half of `corner_point`.
    source: Bus Description, Subaddress 19
    fields:
      red_cutoff:
        bits: 5:0
        doc: Height of the red measurement pulse; the blue one is fixed at 0.45 V (R_CUTOFF).
        scale: {unit: V, points: {0: 0.675, 0x3F: 0.225}, approximate: true}

  green_cutoff:
    address: 0x14
    access: wo
    doc: Green black point, and the lower half of `corner_point`.
    source: Bus Description, Subaddress 20
    fields:
      green_cutoff:
        bits: 5:0
        doc: Height of the green measurement pulse; the blue one is fixed at 0.45 V (G_CUTOFF).
        scale: {unit: V, points: {0: 0.675, 0x3F: 0.225}, approximate: true}

  red_drive:
    address: 0x15
    access: wo
    doc: Cut-off loop reset and mode, and the red white point.
    source: Bus Description, Subaddress 21
    fields:
      cutoff_reset:
        bits: 7
        doc: While set, stops the cut-off loop and resets its three counters and `tube_cold` (RES_CUT).
      full_frame_cutoff:
        bits: 6
        doc: >-
          Measures cut-off all through the frame, for setting the tube's VG2 in production (FUF). At 0 the picture
          shows and the measurement takes lines 21 to 23.
        source: Bus Description, Subaddress 21 and the truth table for DIS_CUT / FUF
        uncertain: >-
          The bit's own description has the opposite sense, with 1 as normal, and counts four lines. The truth table
          is followed, because it fits the name Full Frame.
      red_drive:
        bits: 5:0
        doc: Gain of the red output, as a share of the maximum that `drive_gain` sets (R_DRIVE).
        scale: {unit: "%", points: {0: 33, 0x3F: 100}, approximate: true}

  green_drive:
    address: 0x16
    access: wo
    doc: Blanking, cut-off loop freeze, and the green white point.
    source: Bus Description, Subaddress 22
    fields:
      rgb_blanking:
        bits: 7
        doc: Blanks the RGB outputs while the cut-off measurement goes on (VID_OFF).
      cutoff_frozen:
        bits: 6
        doc: >-
          Stops the cut-off loop and holds its counters (DIS_CUT). Together with `full_frame_cutoff` it blanks the
          outputs entirely, which stops the picture at once when the set is switched off.
      green_drive:
        bits: 5:0
        doc: Gain of the green output, as a share of the maximum that `drive_gain` sets (G_DRIVE).
        scale: {unit: "%", points: {0: 33, 0x3F: 100}, approximate: true}

  blue_drive:
    address: 0x17
    access: wo
    doc: Two test functions, and the blue white point.
    source: Bus Description, Subaddress 23
    fields:
      sandcastle_disabled:
        bits: 7
        doc: Turns the super sandcastle output off, so that its pin can be an input. Of use in testing only (SSC_TRI).
      horizontal_free_run:
        bits: 6
        doc: Mutes the PHI1 line loop, so that it runs free. A test function; 0 in a television set (FORCE_MUTE).
      blue_drive:
        bits: 5:0
        doc: Gain of the blue output, as a share of the maximum that `drive_gain` sets (B_DRIVE).
        scale: {unit: "%", points: {0: 33, 0x3F: 100}, approximate: true}

  status:
    address: 0
    access: ro
    doc: Supply, protection, sync and tube flags.
    source: Bus Description, Output Signals, 1st reply byte
    fields:
      power_on_reset:
        bits: 7
        doc: The 5 V standby supply has been below 4.5 V, so the controls may have been lost (PONRESET).
        uncertain: The datasheet does not say what clears the flag.
      overload:
        bits: 6
        doc: >-
          A fault pulled the breathing pin low, and the set stays off after three attempts to restart (OVERLOAD).
          Clearing `power_on` clears it.
      video_identified:
        bits: 5
        doc: The PHI1 start oscillator is locked to HDFL, as judged after seven frames (VIDID).
      field_rate:
        bits: 4
        doc: Frequency of the vertical sync (S120/100).
        values:
          hz_100: {code: 0, doc: 100 Hz.}
          hz_120: {code: 1, doc: 120 Hz.}
      standard_line_count:
        bits: 3
        doc: There are exactly 312.5 lines at 100 Hz, or 262.5 at 120 Hz. A 0 points to VCR trick play (VSTD).
      tube_cold:
        bits: 2
        doc: Set from start-up until the tube gives beam current and a cut-off counter first counts down (TUBECOLD).
      line_loop_muted:
        bits: 1
        doc: There is no valid HDFL, so the PHI1 loop is muted and its filter held at a fixed voltage (PHI1MUTE).
      line_in_phase:
        bits: 0
        doc: The PHI1 start oscillator is in phase with HDFL (SYNCVID).

  version:
    address: 1
    access: ro
    doc: Chip version, and the lowest bit of each cut-off counter.
    source: Bus Description, Output Signals, 2nd reply byte
    fields:
      version_number:
        bits: 4:2
        doc: Version of the chip (VERS_NBR).
        uncertain: Number and extension share five bits, with no widths given. Three and two is a guess.
      version_extension:
        bits: 1:0
        doc: Extension of the version number (VERS_EXT).
        uncertain: Number and extension share five bits, with no widths given. Three and two is a guess.

  red_counter_high:
    address: 2
    access: ro
    doc: Upper eight bits of `red_cutoff_counter`.
    source: Bus Description, Output Signals, 3rd reply byte

  green_counter_high:
    address: 3
    access: ro
    doc: Upper eight bits of `green_cutoff_counter`.
    source: Bus Description, Output Signals, 4th reply byte

  blue_counter_high:
    address: 4
    access: ro
    doc: Upper eight bits of `blue_cutoff_counter`.
    source: Bus Description, Output Signals, 5th reply byte

fields:
  s_correction:
    bits: [supply.7:6, east_west_shape.7:6]
    doc: S-shaping of the vertical sawtooth, which is straight at 0 (S_CORR).
    source: Bus Description, Subaddresses 1 and 2
  vertical_panning:
    bits: [right_blanking.7, left_blanking.7:6]
    doc: Delay of the vertical deflection (VPAN).
    source: Bus Description, Subaddresses 9 and 10
    uncertain: >-
      The row of subaddress 9 has only seven legible cells, so the top bit is bit 7 or bit 6, at nearly even odds;
      bit 7 is taken. Also, the stated step of 4 lines would end at 28 lines, not at the stated 30.
    scale: {unit: lines, points: {0: 0, 7: 30}, approximate: true}
  ramp_start:
    bits: [colour_equalizer.7:5, white_stretch_threshold.7:6]
    doc: Line at which the vertical ramp begins (VSTART).
    source: Bus Description, Subaddresses 13 and 14
    uncertain: No whole step leads to the stated line 64 at code 31. The step is probably 2 lines, ending at 62.
    scale: {unit: lines, points: {0: 0, 0x1F: 64}, approximate: true}
  corner_point:
    bits: [red_cutoff.7:6, green_cutoff.7:6]
    doc: Where the corner of the east-west shape lies, as a share of the fixed point (V_CORR, V_CORNER).
    source: Bus Description, Subaddresses 19 and 20
    scale: {unit: "%", points: {0: 60, 0xF: 80}, approximate: true}
  red_cutoff_counter:
    bits: [red_counter_high.7:0, version.7]
    doc: Counter of the red cut-off loop (R_CUTOFF_COUNTER, LSB_R_CUT).
    source: Bus Description, Output Signals
  green_cutoff_counter:
    bits: [green_counter_high.7:0, version.6]
    doc: Counter of the green cut-off loop (G_CUTOFF_COUNTER, LSB_G_CUT).
    source: Bus Description, Output Signals
  blue_cutoff_counter:
    bits: [blue_counter_high.7:0, version.5]
    doc: Counter of the blue cut-off loop (B_CUTOFF_COUNTER, LSB_B_CUT).
    source: Bus Description, Output Signals

procedures:
  start:
    doc: >-
      Writes every register, and then switches the set on with the picture blanked. Stage the set's alignment first,
      with `power_on` and `video_active` clear.
    source: This project's choice of order; Bus Description, Subaddress 0 asks only for a blanked start
    steps:
      - send: all
      - set: {power_on: true, video_active: false}

  unblank:
    doc: Shows the picture. Run it once the set has started; the datasheet gives no time for that.
    source: Bus Description, Subaddress 0
    steps:
      - set: {video_active: true}

  recover_from_overload:
    doc: >-
      Goes to standby, which clears `overload`, and switches on again with the picture blanked. The chip has by then
      failed to start three times, so limit how often you try.
    source: Bus Description, Output Signals (OVERLOAD) and Subaddress 0. Switching on again is this project's choice
    steps:
      - set: {power_on: false, video_active: false}
      - set: {power_on: true}

  switch_off:
    doc: >-
      Stops the picture at once, goes to standby, and clears the two blanking bits for the next start. The loop is
      frozen first, because `full_frame_cutoff` alone fills the screen with measuring lines. If this fails, run it
      again, or the picture may stay blanked.
    source: Bus Description, the truth table for DIS_CUT / FUF. The order of the steps is this project's choice
    steps:
      - set: {cutoff_frozen: true}
      - set: {full_frame_cutoff: true}
      - set: {power_on: false, video_active: false}
      - set: {cutoff_frozen: false, full_frame_cutoff: false}
