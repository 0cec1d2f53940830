# Model-transcribed from the datasheet; not checked against a real chip.
regsmith: 1
device: STV224X
doc: >-
  Single-chip multistandard TV processor (picture and sound IF, luma, chroma, RGB and deflection), in the H
  versions of the STV224X, STV228X and STV223X. The controls cannot be read back. Firmware must write all 32 of
  them after power-on, as the reset values of section 6.5 are not tested in production. Unused bits must be 0.
source: STMicroelectronics STV224X, STV228X, STV223X datasheet, revision 4 (September 2009)
flat: true

bus:
  i2c:
    address: 0x45
    max_clock: 100000
    read: reply
    burst_write: true
    doc: The sub-address steps by itself during a write. A read takes no sub-address and returns four status bytes.
    source: Sections 4.11 and 5
    uncertain: Section 5 allows a 400 kHz clock, but the limits and timings of section 4.11 are for 100 kHz.

registers:
  # Picture IF

  pif_tuning:
    address: 0x00
    access: wo
    reset: 0b1000_0000
    doc: Fine tuning of the picture IF oscillator (WR00).
    source: Section 6.3.1
    fields:
      pif_vco_fine:
        bits: 7:1
        doc: Fine offset of the free-running frequency of the picture IF oscillator (PIFVCO). Higher codes lower it.
        scale: {unit: MHz, points: {0: 0.7, 0x40: 0, 0x7F: -0.7}, approximate: true}

  pif_mode:
    address: 0x01
    access: wo
    reset: 0b0000_0111
    doc: Picture IF standard and coarse tuning (WR01).
    source: Section 6.3.2
    fields:
      overmodulation_regulation: {bits: 7, doc: Lets the IF gain control correct an overmodulated picture carrier.}
      afc_disabled: {bits: 6, doc: Stops the digital AFC (AFC defeat). Its status then always reads as centred.}
      l_prime: {bits: 5, doc: "Moves the picture IF oscillator from 38.9 MHz to the 33.9 MHz of standard L'."}
      positive_modulation: {bits: 4, doc: "Demodulates positive video (standards L and L'); 0 is negative video."}
      pif_vco_coarse:
        bits: 3:0
        doc: >-
          Coarse offset of the picture IF oscillator, falling as the code rises. It spans +2.0 to -1.8 MHz around
          38.9 MHz, and +1.3 to -1.2 MHz in L'. The typical code is 7.

  pif_output:
    address: 0x02
    access: wo
    reset: 0b0001_0000
    doc: The demodulated video on pin INTCVBSOUT (WR02).
    source: Section 6.3.3
    fields:
      cvbs_high_level: {bits: 7, doc: "Raises the output from 2 to 2.3 V peak to peak, for an external sound trap."}
      overmodulation_reset:
        bits: 6
        doc: Reset input of the overmodulation circuit.
        uncertain: The datasheet only names this bit. It gives neither the active level nor whether it clears itself.
      cvbs_amplitude:
        bits: 4:0
        doc: Trims the video amplitude. 0 dB is 1.4 V from black to white, or 1.6 V with `cvbs_high_level`.
        source: Sections 6.3.3, 6.5 and 4.4.6
        scale: {unit: dB, points: {0: -1.6, 0x10: 0, 0x1F: 1.5}, approximate: true}

  tuner_agc:
    address: 0x03
    access: wo
    reset: 0b0010_0000
    doc: Delayed gain control for the tuner (WR03).
    source: Section 6.3.4
    fields:
      tuner_agc_gain:
        bits: 7:6
        doc: Slope of the current that the tuner AGC output sinks.
        values:
          lowest: {code: 0b00, doc: 50 uA/dB.}
          low: {code: 0b01, doc: 95 uA/dB.}
          high: {code: 0b10, doc: 170 uA/dB.}
          highest: {code: 0b11, doc: 270 uA/dB.}
      tuner_agc_start:
        bits: 5:0
        doc: RMS level at the picture IF input from which the tuner's gain is turned down.
        scale: {unit: mV, points: {0: 2, 0x20: 12, 0x3F: 80}, approximate: true}

  # Sound

  sound_demodulator:
    address: 0x04
    access: wo
    reset: 0b0000_0000
    doc: Sound demodulators and the main audio switch (WR04).
    source: Section 6.3.5
    fields:
      intercarrier_filter_disabled:
        bits: 7
        doc: Turns the intercarrier filter off.
        uncertain: QSS mode is also said to turn this filter off, presumably whatever this bit holds.
      qss_am_disabled: {bits: 6, doc: Turns off the quasi-split sound (QSS) path and the AM demodulator.}
      am_sound: {bits: 5, doc: "Takes the sound from the AM demodulator, and turns the FM one off."}
      fm_disabled: {bits: 4, doc: Turns the FM demodulator off and mutes its output.}
      fm_mode:
        bits: 3:2
        doc: FM de-emphasis and deviation range.
        source: Sections 6.3.5, 3.1.3 and 7
        values:
          auto: {code: 0b00, doc: Follows `sound_carrier`.}
          deemphasis_75us:
            code: 0b01
            doc: 75 us de-emphasis, 25 kHz deviation.
            uncertain: The table gives no pattern for this row; 01 is the only code left.
          deemphasis_50us: {code: 0b10, doc: "50 us de-emphasis, 50 kHz deviation."}
          wide:
            code: 0b11
            doc: >-
              FM wide mode for standards B, G, D, K and I, with 50 us de-emphasis and up to 400 kHz deviation. The
              older XD and XE versions forbid this code, and on the XC it bypasses the de-emphasis.
      audio_source:
        bits: 1:0
        doc: What the main audio output carries.
        values:
          internal: {code: 0b00, doc: The FM or AM demodulator.}
          external: {code: 0b01, doc: Pin EXTAUDIOIN.}
          mute: {code: 0b1x, doc: Silence.}

  volume_control:
    address: 0x05
    access: wo
    reset: 0b0111_1111
    doc: Level of the main audio output (WR05).
    source: Sections 6.3.5 and 4.4.16, figures 17 and 18
    fields:
      nonlinear_volume: {bits: 7, doc: "Uses the non-linear volume curve, of 64 steps; 0 is linear in dB, with 128."}
      volume_attenuation:
        bits: 6:0
        doc: >-
          Audio attenuation, so 0 is loudest. The scale holds for the linear curve only. The non-linear curve
          covers the same 78 dB with the even codes.
        scale: {unit: dB, points: {0: 0, 0x7F: 78}, approximate: true}
        uncertain: >-
          The scale follows the end points, which make a step of 0.61 dB. Section 4.4.16 gives a step of 0.7 dB,
          which would reach 89 dB.

  if_setup:
    address: 0x06
    access: wo
    reset: 0b0000_0000
    doc: Sound standard and IF architecture (WR06).
    source: Section 6.3.5
    fields:
      intercarrier: {bits: 6, doc: "Intercarrier sound; 0 is quasi-split sound (QSS), without the intercarrier filter."}
      cvbs_mute: {bits: 5, doc: Mutes the video that leaves the picture IF stage.}
      saw_switch_high: {bits: 4, doc: "Drives the SAW filter switch pin high. Only the TQFP64 package has that pin."}
      sif_agc_fast: {bits: 3, doc: "Forces the fast time constant on the sound IF gain control for AM; 0 is automatic."}
      sound_carrier:
        bits: 2:1
        doc: Sound standard, by the frequency of its FM carrier.
        values:
          khz_6500: {code: 0b00, doc: 6.5 MHz.}
          khz_6000: {code: 0b01, doc: 6.0 MHz.}
          khz_5500: {code: 0b10, doc: 5.5 MHz.}
          khz_4500: {code: 0b11, doc: 4.5 MHz.}
      pif_high_frequency:
        bits: 0
        doc: Compensates the oscillator for a picture IF of 45.75 or 58.75 MHz; 0 suits 33.9 to 38.9 MHz.

  # Video

  contrast_control:
    address: 0x07
    access: wo
    reset: 0b0010_0000
    doc: Contrast, peak limiting and blue screen (WR07).
    source: Section 6.3.6
    fields:
      blue_screen: {bits: 7, doc: Replaces the picture with blue. The on-screen display still shows.}
      rgb_peak_limit:
        bits: 6
        doc: >-
          Makes the peak regulation (APR) a limiter, whose threshold no longer follows the contrast. The datasheet
          advises the highest `apr_threshold` with it. On the older XC and XD versions this bit does something else.
        source: Sections 6.3.6, 3.4.16 and 7
      contrast:
        bits: 5:0
        doc: Picture gain.
        scale: {unit: dB, points: {0: -24, 0x3F: 0}, approximate: true}

  saturation_control:
    address: 0x08
    access: wo
    reset: 0b0010_0000
    doc: Saturation, and the extra functions of pin FBOSD (WR08).
    source: Section 6.3.6
    fields:
      oversize_blanking: {bits: 7, doc: Blanks the RGB outputs while pin FBOSD is above 4 V.}
      half_contrast:
        bits: 6
        doc: Dims the picture by 6 dB while pin FBOSD is above 0.7 V. The on-screen display then needs 1.9 V.
        source: Sections 6.3.6, 3.4.3 and 4.5.6
      saturation:
        bits: 5:0
        doc: Colour gain.
        source: Sections 6.3.6 and 4.10.4
        scale: {unit: dB, points: {0: -40, 0x20: 0, 0x3F: 9}, approximate: true}

  brightness_control:
    address: 0x09
    access: wo
    reset: 0b0010_0000
    doc: Brightness and blanking (WR09).
    source: Section 6.3.6
    fields:
      cutoff_blanking_disabled: {bits: 7, doc: Shows the picture at start-up without waiting for the cut-off loop.}
      rgb_blanking: {bits: 6, doc: Blanks the RGB outputs.}
      brightness:
        bits: 5:0
        doc: Shift of the black level, as a share of the black-to-white swing at full contrast.
        scale: {unit: "%", points: {0: -30, 0x3F: 30}, approximate: true}

  red_drive_control:
    address: 0x0A
    access: wo
    reset: 0b0010_0000
    doc: Red white point and the external inputs (WR0A).
    source: Section 6.3.6
    fields:
      external_input:
        bits: 7:6
        doc: Use of pins REXT, GEXT and BEXT. A board that leaves them open must choose `disabled`.
        source: Section 6.3.6, and note 2 of table 1
        values:
          rgb_fast_blanking: {code: 0b00, doc: "RGB, shown when pin FBEXT asks for it."}
          disabled: {code: 0b01, doc: "Never shown, whatever pin FBEXT does."}
          rgb_forced: {code: 0b10, doc: "RGB, always shown."}
          ycrcb_forced:
            code: 0b11
            doc: >-
              YCrCb, always shown, with Cr on REXT, Cb on BEXT and sync on the CVBS input. Luma comes from GEXT, or
              from the CVBS input when `trap_and_delay_disabled` is set.
            uncertain: With luma on the CVBS input, section 3.4.2 puts Cb on GEXT and section 6.3.6 on BEXT.
      red_drive:
        bits: 5:0
        doc: Gain of the red output (white point).
        scale: &drive {unit: dB, points: {0: -6, 0x3F: 0}, approximate: true}

  green_drive_control:
    address: 0x0B
    access: wo
    reset: 0b0010_0000
    doc: Green white point and black stretch (WR0B).
    source: Section 6.3.6
    fields:
      ntsc_setup: {bits: 7, doc: "Black stretch takes 7.5 IRE as black, as NTSC does, instead of 0 IRE."}
      black_stretch: {bits: 6, doc: Turns black stretch on.}
      green_drive: {bits: 5:0, doc: Gain of the green output (white point)., scale: *drive}

  blue_drive_control:
    address: 0x0C
    access: wo
    reset: 0b0010_0000
    doc: Blue white point and cut-off freeze (WR0C). Bit 7 belongs to `red_manual_cutoff`.
    source: Section 6.3.6
    fields:
      cutoff_frozen: {bits: 6, doc: Holds the cut-off loop where it is and leaves out its measuring lines.}
      blue_drive: {bits: 5:0, doc: Gain of the blue output (white point)., scale: *drive}

  red_cutoff_control:
    address: 0x0D
    access: wo
    reset: 0b0010_0000
    doc: Red black point and the cut-off mode (WR0D).
    source: Section 6.3.6
    fields:
      cutoff_mode:
        bits: 7:6
        doc: How the black levels of the RGB outputs are set. The other two codes are forbidden.
        values:
          auto: {code: 0b00, doc: By a loop that measures the cathode current.}
          manual:
            code: 0b11
            doc: By the three manual cut-off fields. Pin ICATH is ignored.
            uncertain: >-
              The table has four meanings but only the patterns 00 and 01, and 01 stands beside the forbidden ones,
              so 11 is taken. Reading the meanings in counting order would give 01.
      red_cutoff:
        bits: 5:0
        doc: Offset of the red output (black point).
        scale: &cutoff {unit: mV, points: {0: -150, 0x3F: 150}, approximate: true}
        uncertain: &cutoff_span The scale follows section 6.3.6; section 4.10.8 gives a span of 420 mV.

  green_cutoff_control:
    address: 0x0E
    access: wo
    reset: 0b0010_0000
    doc: Green black point (WR0E). Bit 7 belongs to `green_manual_cutoff`.
    source: Section 6.3.6
    fields:
      green_cutoff:
        bits: 5:0
        doc: Offset of the green output (black point).
        scale: *cutoff
        uncertain: *cutoff_span

  luma_control:
    address: 0x0F
    access: wo
    reset: 0b0000_1000
    doc: Luma filters and sharpness (WR0F).
    source: Section 6.3.6
    fields:
      white_in_soft_mode: {bits: 7, doc: "Shows white while the horizontal output is in soft mode, as at power-down."}
      cvbs2_output_disabled: {bits: 6, doc: Turns pin CVBSOUT2 off.}
      trap_and_delay_disabled:
        bits: 5
        doc: Bypasses the chroma trap and the luma delay line. Older versions give a 1 here another meaning.
        source: Sections 6.3.6 and 7
      coring: {bits: 4, doc: Keeps `sharpness` away from detail smaller than 10 IRE.}
      sharpness:
        bits: 3:0
        doc: Luma gain at about 3 MHz (Peaking).
        scale: {unit: dB, points: {0: 0, 0xF: 6}, approximate: true}
        uncertain: The scale follows section 6.3.6; section 4.6.2 gives a span of 9 dB.

  rgb_control:
    address: 0x10
    access: wo
    reset: 0b0001_0000
    doc: RGB output stage and its peak regulation (WR10).
    source: Section 6.3.6
    fields:
      white_forced: {bits: 7, doc: "Shows a white screen; 0 leaves that to `white_in_soft_mode`."}
      lcd_display: {bits: 6, doc: "Sends black level instead of blanking level, for an LCD; 0 suits a picture tube."}
      osd_contrast: {bits: 5, doc: "Lets `contrast` dim the on-screen display too, by 12 dB at most."}
      apr_threshold:
        bits: 4:1
        doc: Input level above which the peak regulation lowers the gain.
        scale: {unit: IRE, points: {0: 50, 0xF: 100}, approximate: true}
      apr_enabled: {bits: 0, doc: "Turns on automatic RGB peak regulation (APR), or the limiter of `rgb_peak_limit`."}

  # Chroma

  chroma_demodulator:
    address: 0x11
    access: wo
    reset: 0b0000_0000
    doc: Colour demodulators and the SECAM bell filter (WR11).
    source: Section 6.3.7
    fields:
      acc_overload_disabled: {bits: 7, doc: Turns off the overload circuit of the automatic colour control (ACCO).}
      ntsc_matrix_104: {bits: 6, doc: Demodulates NTSC at 104 degrees instead of 90. Other standards ignore it.}
      chroma_gain_boost: {bits: 5, doc: Adds 6 dB to the gain of the PAL and NTSC demodulator.}
      bell_filter_shift:
        bits: 4:0
        doc: Raises the centre of the SECAM bell filter from 4.286 MHz.
        scale: {unit: kHz, points: {0: 0, 0x1F: 100}, approximate: true}

  chroma_filter:
    address: 0x12
    access: wo
    reset: 0b0000_0000
    doc: Chroma band-pass, delay line and reference output (WR12).
    source: Section 6.3.7
    fields:
      chroma_delay_disabled: {bits: 5, doc: Turns the chroma delay line off.}
      chroma_reference_output: {bits: 4, doc: Puts the colour subcarrier on pin X1/VAMP/CHROUT.}
      bandpass_shift:
        bits: 3:0
        doc: Raises the centre of the chroma band-pass above the crystal frequency.
        scale: {unit: "%", points: {0: 0, 0xF: 10}, approximate: true}

  colour_selection:
    address: 0x13
    access: wo
    reset: 0b0000_0000
    doc: Colour standard and crystal (WR13). Bits 5 and 0 belong to `crystal_setup`.
    source: Section 6.3.7
    fields:
      colour_standard:
        bits: 4:3
        doc: The colour standard to decode.
        uncertain: The table ends with one more forbidden combination, for which it gives no pattern.
        values:
          pal: {code: 0b00, doc: Forces PAL.}
          ntsc: {code: 0b01, doc: Forces NTSC.}
          secam: {code: 0b10, doc: Forces SECAM.}
          auto: {code: 0b11, doc: Searches for the standard.}
      crystal:
        bits: 2:1
        doc: The crystal that the colour oscillator runs on. Code 3 is forbidden.
        values:
          xtal1: {code: 0b00, doc: "Pin XTAL1, 4.43 or 3.5x MHz."}
          xtal2: {code: 0b01, doc: "Pin XTAL2, 3.5x MHz."}
          xtal3: {code: 0b10, doc: "Pin XTAL3, 3.5x MHz, on a board with three crystals."}

  hue_control:
    address: 0x14
    access: wo
    reset: 0b0010_0000
    doc: NTSC hue and flesh-tone correction (WR14).
    source: Sections 6.3.7 and 4.8.7
    fields:
      flesh_wide: {bits: 7, doc: "Corrects flesh tones by up to 20 degrees within 90, instead of 10 within 60."}
      flesh_correction: {bits: 6, doc: Turns automatic flesh-tone correction on.}
      hue:
        bits: 5:0
        doc: Colour phase. It acts on NTSC only.
        scale: {unit: deg, points: {0: -45, 0x3F: 45}, approximate: true}

  video_switch:
    address: 0x15
    access: wo
    reset: 0b0000_0000
    doc: Video switches and the safety circuit (WR15).
    source: Section 6.3.7
    fields:
      safety_disabled:
        bits: 7
        doc: >-
          Clears a safety shutdown (Safety Reset). While it stays 1, grounding pin BCL/SAF cannot stop the
          horizontal output, so the X-ray protection is off.
        source: Sections 6.3.7 and 3.2.10
      svhs: {bits: 4, doc: "Decodes chroma from pin CHR instead of the main CVBS, unless that pin is grounded."}
      second_video_source:
        bits: 3:2
        doc: What pin CVBSOUT2 carries.
        values:
          cvbs1: {code: 0b00, doc: Pin CVBSIN1.}
          cvbs2: {code: 0b01, doc: Pin CVBSIN2.}
          cvbs3: {code: 0b10, doc: Pin Y/CVBSIN3.}
          luma_plus_chroma: {code: 0b11, doc: The sum of the S-VHS luma and chroma inputs (Y+C).}
      main_video_source:
        bits: 1:0
        doc: The video input that is displayed.
        values:
          cvbs1: {code: 0b00, doc: Pin CVBSIN1.}
          cvbs2: {code: 0b01, doc: Pin CVBSIN2.}
          cvbs3: {code: 0b1x, doc: "Pin Y/CVBSIN3, which is also the S-VHS luma input."}

  # Scanning

  horizontal_control:
    address: 0x16
    access: wo
    reset: 0b0010_0000
    doc: Horizontal position and output, and interlace (WR16).
    source: Section 6.3.8
    fields:
      interlace_disabled: {bits: 7, doc: Scans without interlace.}
      horizontal_output_disabled: {bits: 6, doc: Stops the line pulses and holds pin HOUT high.}
      horizontal_position:
        bits: 5:0
        doc: Shifts the picture along the line.
        scale: {unit: us, points: {0: -2.5, 0x3F: 2.5}, approximate: true}

  vertical_control:
    address: 0x17
    access: wo
    reset: 0b0010_0000
    doc: Field rate and picture height (WR17).
    source: Section 6.3.8
    fields:
      field_rate_mode:
        bits: 7:6
        doc: Choice between 50 and 60 fields a second.
        uncertain: &counting_order Only the first meaning has its pattern; the others are taken in counting order.
        values:
          auto_50hz: {code: 0b00, doc: "Follows the signal, and runs at 50 Hz without one."}
          forced_60hz: {code: 0b01, doc: Always 60 Hz.}
          forced_50hz: {code: 0b10, doc: Always 50 Hz.}
          auto_60hz: {code: 0b11, doc: "Follows the signal, and runs at 60 Hz without one."}
      vertical_amplitude:
        bits: 5:0
        doc: Voltage on pin VAMP, from which the vertical booster takes the picture height.
        scale: {unit: V, points: {0: 1.5, 0x3F: 6}, approximate: true}

  sync_control:
    address: 0x18
    access: wo
    reset: 0b0000_1000
    doc: Synchronisation and vertical position (WR18).
    source: Section 6.3.8
    fields:
      vertical_free_run: {bits: 7, doc: Ignores the vertical sync of the signal.}
      horizontal_free_run: {bits: 6, doc: Ignores the line sync of the signal by opening the first loop (PLL1).}
      line_time_constant:
        bits: 5:4
        doc: How fast the first line loop (PLL1) follows the signal.
        uncertain: *counting_order
        values:
          auto: {code: 0b00, doc: Chosen by the chip.}
          short: {code: 0b01, doc: "Fast, as the chip chooses for a video recorder in search."}
          long: {code: 0b10, doc: "Slow, as the chip chooses for a normal picture."}
          very_long: {code: 0b11, doc: "Slowest, for a steady on-screen display without video."}
      vertical_position:
        bits: 3:0
        doc: High level of pin VERT, from which the vertical booster takes the picture's position.
        scale: {unit: V, points: {0: 4, 0xF: 6}, approximate: true}
        uncertain: The scale follows section 6.3.8; section 4.9.7 gives 6.5 V as the typical top level.

  scan_options:
    address: 0x19
    access: wo
    reset: 0b0000_0000
    doc: Blanking, line loop options and the noise detector (WR19).
    source: Sections 6.1 and 6.3.8
    fields:
      av_time_constant:
        bits: 7
        doc: In AV mode, slows PLL1 while the field is blanked and leaves it fast otherwise; at 0 it is always fast.
      copy_protection_mode: {bits: 6, doc: Adapts PLL1 to copy-protected video.}
      wide_line_blanking: {bits: 5, doc: "Blanks 15.8 us of each line instead of 12, for a 4:3 picture on a 16:9 tube."}
      noise_threshold:
        bits: 3:2
        doc: Threshold of the noise detector, from 0 (low) to 3 (high).
        uncertain: The table has one pattern for two meanings, which are taken as the ends of a range.
      long_frame_blanking: {bits: 1, doc: "Blanks up to line 21 at 60 Hz as well as at 50 Hz, instead of to line 16."}
      vertical_low_level_raised:
        bits: 0
        doc: Raises the low level of pin VERT from 0.1 V to 2 V.
        source: Sections 6.1 and 4.9.7

  # Miscellaneous

  red_manual_level:
    address: 0x1A
    access: wo
    reset: 0b0000_0000
    doc: The upper eight bits of `red_manual_cutoff` (WR1A).
    source: Section 6.3.9

  green_manual_level:
    address: 0x1B
    access: wo
    reset: 0b0000_0000
    doc: The upper eight bits of `green_manual_cutoff` (WR1B).
    source: Section 6.3.9

  blue_manual_level:
    address: 0x1C
    access: wo
    reset: 0b0000_0000
    doc: Blue black level for manual cut-off (WR1C).
    source: Section 6.3.9
    fields:
      blue_manual_cutoff:
        bits: 7:0
        doc: DC level of the blue output in manual cut-off, rising with the code. Unlike red and green, it has 8 bits.

  cvbs1_control:
    address: 0x1D
    access: wo
    reset: 0b0000_0000
    doc: The optional first video output (WR1D).
    source: Section 6.3.9, and note 4 of table 1
    fields:
      cvbs1_output:
        bits: 7:0
        doc: What pin NTBC/CVBSOUT1 carries (29 on the SDIP56, 41 on the TQFP64). No other code is defined.
        uncertain: The codes are described for the SDIP56 only, though table 1 gives the pin to both packages.
        values:
          unused: {code: 0x00, doc: For a board that leaves the pin open. Section 6.5 says that it then carries R-Y.}
          cvbs: {code: 0x07, doc: The output of the main video switch.}

  sif_agc_control:
    address: 0x1E
    access: wo
    reset: 0b0000_0000
    doc: Sound IF gain control with positive modulation (WR1E).
    source: Sections 6.1 and 6.3.9
    fields:
      sif_agc_slow: {bits: 4, doc: "Forces the long time constant in standards L and L'; 0 is automatic."}

  output_control:
    address: 0x1F
    access: wo
    reset: 0b0000_0000
    doc: Sound output, volume levelling, luma delay and the vertical output (WR1F).
    source: Section 6.3.9
    fields:
      sound_output:
        bits: 7:6
        doc: What pin AM/FMOUT/SC carries.
        values:
          demodulator: {code: 0b00, doc: Mono sound from the AM or FM demodulator.}
          subcarriers: {code: 0b01, doc: "The sound subcarriers, for a stereo decoder."}
          mute: {code: 0b10, doc: Silence.}
          audio_switch: {code: 0b11, doc: "Internal or external sound, as `audio_source` selects."}
      avl_mode:
        bits: 5:4
        doc: Automatic volume levelling (AVL), and what the status bit `gain_reduced` reports.
        values:
          disabled: {code: 0b0x, doc: No levelling. The status bit reports the tuner AGC.}
          enabled_avl_status: {code: 0b10, doc: Levelling. The status bit reports its gain.}
          enabled_agc_status:
            code: 0b11
            doc: Levelling. The status bit reports the tuner AGC.
            uncertain: >-
              This row also says that the AVL gain status is 1 in FM wide mode and 0 otherwise, yet section 6.4
              shows that status for code 10 only.
      luma_delay_shortened:
        bits: 3
        doc: Takes 140 ns off the luma delay, for PAL B/G and sets without group-delay correction.
        source: Sections 6.3.9, 3.3.4 and 4.6.1
      sound_level_per_field:
        bits: 1
        doc: Updates `sound_carrier_level` only as each vertical sync pulse ends; 0 updates it all the time.
      vertical_output_disabled: {bits: 0, doc: Holds pin VERT at the high level that `vertical_position` sets.}

  # Status, in the order of the reply

  signal_status:
    address: 0
    access: ro
    doc: What the chip has identified, and its reset flag.
    source: Sections 6.2 and 6.4
    fields:
      identified_standard:
        bits: 7:6
        doc: The colour standard being decoded.
        values:
          pal: {code: 0b00, doc: PAL.}
          ntsc: {code: 0b01, doc: NTSC.}
          secam: {code: 0b10, doc: SECAM.}
          colour_off: {code: 0b11, doc: The picture is shown without colour.}
      active_crystal:
        bits: 5:4
        doc: The crystal in use.
        values:
          xtal1_high: {code: 0b00, doc: "Pin XTAL1, with a 4.43 MHz crystal."}
          xtal2: {code: 0b01, doc: "Pin XTAL2, 3.5x MHz."}
          xtal3: {code: 0b10, doc: "Pin XTAL3, 3.5x MHz."}
          xtal1_low: {code: 0b11, doc: "Pin XTAL1, with a 3.5x MHz crystal."}
      video_identified: {bits: 3, doc: A video signal is recognised.}
      vertical_locked: {bits: 2, doc: The field scan is locked to the signal.}
      field_rate:
        bits: 1
        doc: The field rate in use.
        values:
          hz_50: {code: 0, doc: 50 Hz.}
          hz_60: {code: 1, doc: 60 Hz.}
      power_on_reset:
        bits: 0
        doc: The digital supply has been below 3 V, so every control must be written again.
        source: Sections 6.2, 6.4 and 6.5
        uncertain: The table describes a 1 only as a power-down mode, and nothing says what clears the flag.

  lock_status:
    address: 1
    access: ro
    doc: Oscillators, line lock and inputs. Bit 5 is a test output, to be ignored.
    source: Sections 6.2 and 6.4
    fields:
      fm_vco_calibrated: {bits: 7, doc: The oscillator of the FM demodulator is calibrated.}
      scan_vco_calibrated: {bits: 6, doc: The line oscillator is calibrated.}
      fast_blanking_detected: {bits: 4, doc: Pin FBEXT asked for insertion in this frame or the one before.}
      safety_tripped:
        bits: 3
        doc: The safety input has stopped the horizontal output.
        uncertain: >-
          Section 6.4 calls a 1 "active", which is taken to mean tripped. Section 6.3.7 uses that word for a
          circuit that is only armed, so the bit may instead be the inverse of `safety_disabled`.
      horizontal_locked: {bits: 2, doc: The line loop is locked to the signal.}
      noisy: {bits: 1, doc: The signal-to-noise ratio is low.}
      svhs_active: {bits: 0, doc: The chip is in S-VHS mode rather than CVBS mode.}

  level_status:
    address: 2
    access: ro
    doc: Cut-off loop, sound carrier and tuning.
    source: Sections 6.2 and 6.4
    fields:
      cutoff_state:
        bits: 7:6
        doc: Where the 9-bit blue cut-off counter stands, and whether the cathode current loop has locked.
        uncertain: The table has five patterns, 11 twice, for four meanings; they are taken in counting order.
        values:
          low: {code: 0b00, doc: The counter is below 240.}
          high: {code: 0b01, doc: The counter is above 271.}
          centred_unlocked: {code: 0b10, doc: The counter is between those limits and the loop is not locked.}
          centred_locked: {code: 0b11, doc: The counter is between those limits and the loop is locked.}
      sound_carrier_level:
        bits: 5:3
        doc: Strength of the selected FM carrier, in Gray code. It is valid only with `fm_vco_calibrated`.
        source: Sections 6.4 and 3.1.3
        uncertain: Only levels 1 to 5 have patterns; levels 6 to 8 continue their Gray code.
        values:
          level_1: {code: 0b000, doc: Weakest.}
          level_2: 0b001
          level_3: 0b011
          level_4: 0b010
          level_5: 0b110
          level_6: 0b111
          level_7: 0b101
          level_8: {code: 0b100, doc: Strongest.}
      sound_carrier_strength:
        bits: 5:3
        mirrors: 5:3
        encoding: gray
        doc: >-
          `sound_carrier_level` as a number that rises with the carrier, from 0 for level 1 to 7 for level 8. It is
          valid only with `fm_vco_calibrated`.
        source: Section 6.4
      afc:
        bits: 2:0
        doc: >-
          How far the picture IF loop runs from its nominal frequency. A tuner's oscillator runs above the station,
          so a low IF means a station above the tuned frequency. Codes 1, 6 and 7 are not defined.
        values:
          far_below: {code: 0b011, doc: More than 300 kHz low.}
          below: {code: 0b010, doc: 60 to 300 kHz low.}
          centred: {code: 0b000, doc: "Within 60 kHz, or `afc_disabled` is set."}
          above: {code: 0b100, doc: 60 to 300 kHz high.}
          far_above: {code: 0b101, doc: More than 300 kHz high.}

  identity_status:
    address: 3
    access: ro
    doc: Gain control status and the chip's identification.
    source: Sections 6.2 and 6.4
    fields:
      gain_reduced:
        bits: 7
        doc: >-
          When `avl_mode` is `enabled_avl_status`, 1 means that the volume levelling is at its least gain (loud
          sound) and 0 at its most. In every other mode, 1 means that the tuner AGC output is active.
      package:
        bits: 0
        doc: The package, which is all that the chip tells of its type.
        uncertain: Section 6.2 gives the identification bits 6 to 0, but section 6.4 describes only one bit.
        values:
          tqfp64: {code: 0, doc: An STV223X.}
          sdip56: {code: 1, doc: An STV224X or STV228X.}

fields:
  red_manual_cutoff:
    bits: [red_manual_level.7:0, blue_drive_control.7]
    doc: DC level of the red output in manual cut-off, rising with the code over about 2.5 V.
    source: Sections 6.3.6, 6.3.9 and 3.4.6
  green_manual_cutoff:
    bits: [green_manual_level.7:0, green_cutoff_control.7]
    doc: DC level of the green output in manual cut-off, rising with the code over about 2.5 V.
    source: Sections 6.3.6, 6.3.9 and 3.4.6
  crystal_setup:
    bits: [colour_selection.5, colour_selection.0]
    doc: The crystals on the board (Crystal Inhibition). The upper bit disables a crystal pin, the lower adds a third.
    source: Sections 6.1 and 6.3.7
    values:
      two_crystals: {code: 0b00, doc: "Two crystals, for PAL, SECAM and NTSC."}
      three_crystals: {code: 0b01, doc: "Three crystals, for PAL and NTSC."}
      one_crystal: {code: 0b10, doc: "One 4.43 MHz crystal, for PAL, SECAM and NTSC."}
      two_crystals_no_secam:
        code: 0b11
        doc: Two crystals, for PAL and NTSC.
        uncertain: The table gives no pattern for this row; 11 is the only code left.

rules:
  - name: fm_wide_needs_qss_and_avl
    doc: FM wide mode works only with quasi-split sound and with volume levelling on.
    source: Sections 7 and 6.3.5
    uncertain: >-
      The demand on `qss_am_disabled` is inferred. Section 7 does not list that bit, but a 1 there turns
      quasi-split sound off.
    when: {fm_mode: wide}
    require: {intercarrier: 0, qss_am_disabled: 0, avl_mode: [enabled_avl_status, enabled_agc_status]}

  - name: nonlinear_volume_needs_even_code
    doc: The non-linear curve uses the upper six bits of the attenuation, and the lowest must be 0.
    source: Section 6.3.5, figure 18
    when: {nonlinear_volume: 1}
    require: {volume_attenuation: 0bxxx_xxx0}

  - name: l_prime_needs_positive_modulation
    doc: Standard L' is defined with positive modulation only.
    source: Section 6.3.2
    uncertain: Both table rows for L' set the modulation bit, but no sentence forbids clearing it.
    when: {l_prime: 1}
    require: {positive_modulation: 1}

  - name: secam_needs_xtal1
    doc: SECAM runs on the first crystal only, and not in a crystal setup that is for PAL and NTSC alone.
    source: Sections 6.3.7 and 3.5.4.1
    when: {colour_standard: secam}
    require: {crystal: xtal1, crystal_setup: [two_crystals, one_crystal]}

  - name: secam_needs_50hz
    doc: SECAM is available at 50 Hz only, so 60 Hz cannot be forced with it.
    source: Section 3.5.4.2
    uncertain: The limit is stated for SECAM identification, and may not bind a forced standard.
    when: {colour_standard: secam}
    require: {field_rate_mode: [auto_50hz, forced_50hz, auto_60hz]}

  - name: peak_limit_needs_apr
    doc: The RGB peak limiter is a mode of the peak regulation, which must be on.
    source: Sections 3.4.16 and 6.3.6
    when: {rgb_peak_limit: 1}
    require: {apr_enabled: 1}

  - name: ycrcb_bypass_needs_minimum_sharpness
    doc: When the luma of a YCrCb source enters by the CVBS input, `sharpness` must be at its lowest.
    source: Sections 3.4.2 and 6.3.6
    when: {external_input: ycrcb_forced, trap_and_delay_disabled: 1}
    require: {sharpness: 0}

  - name: auto_cutoff_needs_zero_manual_levels
    doc: >-
      Automatic cut-off needs registers 0x1A to 0x1C at zero. The lowest bits of red and green lie elsewhere and
      are left free.
    source: Section 6.3.6
    when: {cutoff_mode: auto}
    require: {red_manual_cutoff: [0, 1], green_manual_cutoff: [0, 1], blue_manual_cutoff: 0}

  - name: am_sound_needs_am_demodulator
    doc: The AM demodulator must be on while the sound is taken from it.
    source: Section 6.3.5
    uncertain: Inferred from what the two bits do. No sentence forbids setting both, which leaves no demodulator on.
    when: {am_sound: 1}
    require: {qss_am_disabled: 0}

  - name: xtal3_needs_third_crystal
    doc: Pin XTAL3 can be selected only in a setup for PAL and NTSC alone. In the others it tunes the SECAM bell filter.
    source: Sections 3.5.1 and 6.1, table 1
    uncertain: >-
      Inferred from the pin's two uses. Both setups that set the bit for a third crystal are allowed, since the
      datasheet does not say which pins `two_crystals_no_secam` uses.
    when: {crystal: xtal3}
    require: {crystal_setup: [three_crystals, two_crystals_no_secam]}

  - name: l_prime_needs_low_pif
    doc: Standard L' has its picture IF at 33.9 MHz, so the compensation for 45.75 and 58.75 MHz must be off.
    source: Sections 6.3.2 and 6.3.5
    uncertain: Inferred. The table says which frequencies each setting suits, but forbids neither.
    when: {l_prime: 1}
    require: {pif_high_frequency: 0}

variants:
  stv2246:
    doc: PAL and NTSC with intercarrier sound, in SDIP56.
    source: &variant_tables Sections 1.1, 6.1 and 7
    fixed:
      l_prime: 0
      positive_modulation: 0
      am_sound: 0
      bell_filter_shift: 0
      intercarrier: 1
      qss_am_disabled: 1
      saw_switch_high: 0
    allow: &no_secam_no_wide
      colour_standard: [pal, ntsc, auto]
      fm_mode: [auto, deemphasis_75us, deemphasis_50us]

  stv2236:
    doc: PAL and NTSC with intercarrier sound, in TQFP64.
    source: *variant_tables
    fixed: {l_prime: 0, positive_modulation: 0, am_sound: 0, bell_filter_shift: 0, intercarrier: 1, qss_am_disabled: 1}
    allow: *no_secam_no_wide

  stv2286:
    doc: PAL and NTSC with intercarrier sound, in SDIP56. Its only RGB input is the OSD; pin FBEXT must be grounded.
    source: *variant_tables
    fixed:
      external_input: disabled
      l_prime: 0
      positive_modulation: 0
      am_sound: 0
      bell_filter_shift: 0
      intercarrier: 1
      qss_am_disabled: 1
      sif_agc_fast: 0
      sif_agc_slow: 0
      cvbs_amplitude: 0b10000
      saw_switch_high: 0
    allow: *no_secam_no_wide

  stv2247:
    doc: PAL and NTSC with QSS or intercarrier sound, in SDIP56.
    source: *variant_tables
    fixed: {l_prime: 0, positive_modulation: 0, am_sound: 0, bell_filter_shift: 0, saw_switch_high: 0}
    allow: {colour_standard: [pal, ntsc, auto]}

  stv2237:
    doc: PAL and NTSC with QSS or intercarrier sound, in TQFP64.
    source: *variant_tables
    fixed: {l_prime: 0, positive_modulation: 0, am_sound: 0, bell_filter_shift: 0}
    allow: {colour_standard: [pal, ntsc, auto]}

  stv2248:
    doc: PAL, SECAM and NTSC with QSS or intercarrier sound, AM sound and standards L and L', in SDIP56.
    source: *variant_tables
    fixed: {saw_switch_high: 0}

  stv2238:
    doc: PAL, SECAM and NTSC with QSS or intercarrier sound, AM sound and standards L and L', in TQFP64.
    source: *variant_tables

  stv2249:
    doc: PAL, SECAM and NTSC with QSS or intercarrier sound, in SDIP56.
    source: *variant_tables
    fixed: {l_prime: 0, positive_modulation: 0, am_sound: 0, saw_switch_high: 0}

  stv2239:
    doc: PAL, SECAM and NTSC with QSS or intercarrier sound, in TQFP64.
    source: *variant_tables
    fixed: {l_prime: 0, positive_modulation: 0, am_sound: 0}

procedures:
  power_up:
    doc: Writes all 32 registers. Run it after every power-on, and whenever `power_on_reset` shows.
    source: Section 6.5
    steps:
      - send: all

  enable_fm_wide:
    doc: >-
      Turns on FM wide mode, on a board that is built for quasi-split sound. `gain_reduced` then reports the tuner
      AGC. To leave the mode, set `fm_mode` to another.
    source: &fm_wide Section 7. Sending the conditions before the mode is this project's choice
    steps:
      - set: {intercarrier: false, qss_am_disabled: false, avl_mode: enabled_agc_status}
      - set: {fm_mode: wide}

  enable_fm_wide_with_avl_status:
    doc: Does what `enable_fm_wide` does, but `gain_reduced` then reports the volume levelling.
    source: *fm_wide
    steps:
      - set: {intercarrier: false, qss_am_disabled: false, avl_mode: enabled_avl_status}
      - set: {fm_mode: wide}

  start_automatic_cutoff:
    doc: Clears the manual black levels, and then starts the cut-off loop.
    source: Section 6.3.6, register 0D. Clearing the levels first is this project's choice
    steps:
      - set: {red_manual_cutoff: 0, green_manual_cutoff: 0, blue_manual_cutoff: 0}
      - set: {cutoff_mode: auto}

  start_manual_cutoff:
    doc: Stops the cut-off loop, after which you can set the three manual black levels.
    source: Sections 3.4.6 and 6.3.6
    steps:
      - set: {cutoff_mode: manual}

  reset_safety:
    doc: >-
      Lets the horizontal output run again after a safety shutdown, and arms the safety input again. If this fails,
      clear `safety_disabled` yourself, or the next flush may leave the X-ray protection off.
    source: Section 3.2.10. Arming the input again at once is this project's choice
    steps:
      - set: {safety_disabled: true}
      - set: {safety_disabled: false}

  # Broadcast standards. What depends on the board is left alone: the SAW filter switch, intercarrier or quasi-split
  # sound, the luma delay and the tuning of the picture IF. Only L and L' clear two such flags, as the rules demand.

  select_pal_bg:
    doc: PAL B and G, with FM sound at 5.5 MHz and 4.43 MHz on pin XTAL1.
    source: &standards This project's choice, from the broadcast standard and sections 6.3.2 to 6.3.8
    steps:
      - set: {positive_modulation: false, l_prime: false, am_sound: false,
              sound_carrier: khz_5500, fm_mode: auto, colour_standard: pal, crystal: xtal1,
              field_rate_mode: auto_50hz, ntsc_setup: false}

  select_pal_dk:
    doc: PAL D and K, with FM sound at 6.5 MHz and 4.43 MHz on pin XTAL1.
    source: *standards
    steps:
      - set: {positive_modulation: false, l_prime: false, am_sound: false,
              sound_carrier: khz_6500, fm_mode: auto, colour_standard: pal, crystal: xtal1,
              field_rate_mode: auto_50hz, ntsc_setup: false}

  select_pal_i:
    doc: PAL I, with FM sound at 6.0 MHz and 4.43 MHz on pin XTAL1.
    source: *standards
    steps:
      - set: {positive_modulation: false, l_prime: false, am_sound: false,
              sound_carrier: khz_6000, fm_mode: auto, colour_standard: pal, crystal: xtal1,
              field_rate_mode: auto_50hz, ntsc_setup: false}

  select_pal_m:
    doc: PAL M, with FM sound at 4.5 MHz. Set `crystal` to the pin that has 3.575611 MHz.
    source: *standards
    steps:
      - set: {positive_modulation: false, l_prime: false, am_sound: false,
              sound_carrier: khz_4500, fm_mode: auto, colour_standard: pal,
              field_rate_mode: auto_60hz, ntsc_setup: true}

  select_pal_n:
    doc: PAL N as used in Argentina, with FM sound at 4.5 MHz. Set `crystal` to the pin that has 3.582056 MHz.
    source: *standards
    steps:
      - set: {positive_modulation: false, l_prime: false, am_sound: false,
              sound_carrier: khz_4500, fm_mode: auto, colour_standard: pal,
              field_rate_mode: auto_50hz, ntsc_setup: false}

  select_ntsc_m:
    doc: NTSC M, with FM sound at 4.5 MHz and 3.58 MHz on pin XTAL2. For another pin, set `crystal` afterwards.
    source: *standards
    steps:
      - set: {positive_modulation: false, l_prime: false, am_sound: false,
              sound_carrier: khz_4500, fm_mode: auto, colour_standard: ntsc, crystal: xtal2,
              field_rate_mode: auto_60hz, ntsc_setup: true}

  select_secam_bg:
    doc: SECAM B and G, with FM sound at 5.5 MHz.
    source: *standards
    steps:
      - set: {positive_modulation: false, l_prime: false, am_sound: false,
              sound_carrier: khz_5500, fm_mode: auto, colour_standard: secam, crystal: xtal1,
              field_rate_mode: auto_50hz, ntsc_setup: false}

  select_secam_dk:
    doc: SECAM D and K, with FM sound at 6.5 MHz.
    source: *standards
    steps:
      - set: {positive_modulation: false, l_prime: false, am_sound: false,
              sound_carrier: khz_6500, fm_mode: auto, colour_standard: secam, crystal: xtal1,
              field_rate_mode: auto_50hz, ntsc_setup: false}

  select_secam_l:
    doc: SECAM L, with positive modulation and AM sound.
    source: *standards
    steps:
      - set: {positive_modulation: true, l_prime: false, am_sound: true, qss_am_disabled: false,
              sound_carrier: khz_6500, fm_mode: auto, colour_standard: secam, crystal: xtal1,
              field_rate_mode: auto_50hz, ntsc_setup: false}

  select_secam_l_prime:
    doc: SECAM L', which is L with the picture IF at 33.9 MHz.
    source: *standards
    steps:
      - set: {positive_modulation: true, l_prime: true, pif_high_frequency: false, am_sound: true, qss_am_disabled: false,
              sound_carrier: khz_6500, fm_mode: auto, colour_standard: secam, crystal: xtal1,
              field_rate_mode: auto_50hz, ntsc_setup: false}
