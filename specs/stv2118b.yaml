# Model-transcribed from the datasheet; not checked against a real chip.
regsmith: 1
device: STV2118B
doc: >-
  PAL/SECAM/NTSC television processor for luminance, chroma and deflection. Its controls cannot be read back, and
  unused bits must be written as 0.
source: SGS-THOMSON STV2118B datasheet, 1996. Reset values are from Bus Register Initial Conditions.
flat: true

bus:
  i2c:
    doc: >-
      Address bytes 8Ah (write) and 8Bh (read). A write is a sub-address and one byte; a read answers with the status
      byte. The datasheet states neither a clock limit nor auto-increment.
    source: I2C Bus Specification
    address: 0x45
    read: reply

registers:
  contrast:
    address: 0x00
    access: wo
    reset: 0bxx01_0000
    doc: External RGB insertion and contrast.
    source: Input Signals, Video
    fields:
      external_rgb_disabled:
        bits: 5
        doc: Stops the FBEXT pin from inserting external RGB. The datasheet calls it External Fast Blanking Enable, but 1 disables.
      contrast:
        bits: 4:0
        doc: Picture gain, relative to the maximum.
        scale: {unit: dB, points: {0: -20, 0x1F: 0}, approximate: true}

  saturation:
    address: 0x01
    access: wo
    reset: 0bxx10_0000
    doc: Colour saturation.
    source: Input Signals, Video
    fields:
      saturation:
        bits: 5:0
        doc: Colour gain. The electrical characteristics give +6.5 dB as typical for the top code.
        source: Input Signals, Video; Electrical Characteristics, Saturation Control
        scale: {unit: dB, points: {0: -44, 0x20: 0, 0x3F: 6}, approximate: true}

  brightness:
    address: 0x02
    access: wo
    reset: 0bxx01_0000
    doc: Output blanking and brightness.
    source: Input Signals, Video
    fields:
      rgb_blanking:
        bits: 5
        doc: Blanks the RGB outputs.
      brightness:
        bits: 4:0
        doc: Shift of the black level, as a share of the black-to-white swing at full contrast.
        scale: {unit: "%", points: {0: -20, 0x1F: 20}, approximate: true}

  red_drive:
    address: 0x03
    access: wo
    reset: 0bxx10_0000
    doc: Red white point.
    source: Input Signals, Video
    fields:
      red_drive:
        bits: 5:0
        doc: Gain of the red output.
        scale: {unit: dB, points: {0: -6, 0x3F: 0}, approximate: true}

  red_cutoff:
    address: 0x04
    access: wo
    reset: 0bxx10_0000
    doc: Red black point.
    source: Input Signals, Video
    fields:
      red_cutoff:
        bits: 5:0
        doc: DC offset of the red output; it falls as the code rises.
        scale: {unit: mV, points: {0: 150, 0x3F: -150}, approximate: true}

  green_drive:
    address: 0x05
    access: wo
    reset: 0bxx10_0000
    doc: Green white point.
    source: Input Signals, Video
    fields:
      green_drive:
        bits: 5:0
        doc: Gain of the green output.
        scale: {unit: dB, points: {0: -6, 0x3F: 0}, approximate: true}

  green_cutoff:
    address: 0x06
    access: wo
    reset: 0bxx10_0000
    doc: Green black point.
    source: Input Signals, Video
    fields:
      green_cutoff:
        bits: 5:0
        doc: DC offset of the green output; it falls as the code rises.
        scale: {unit: mV, points: {0: 150, 0x3F: -150}, approximate: true}

  blue_drive:
    address: 0x07
    access: wo
    reset: 0bxx10_0000
    doc: Blue white point.
    source: Input Signals, Video
    fields:
      blue_drive:
        bits: 5:0
        doc: Gain of the blue output.
        scale: {unit: dB, points: {0: -6, 0x3F: 0}, approximate: true}

  sharpness:
    address: 0x08
    access: wo
    reset: 0bxx00_0100
    doc: Picture sharpness.
    source: Input Signals, Video
    fields:
      sharpness:
        bits: 2:0
        doc: Luminance gain at 2.5 MHz (peaking), relative to the least. It has no effect in SECAM.
        source: Input Signals, Video; Electrical Characteristics, Sharpness Circuit
        scale: {unit: dB, points: {0: 0, 7: 6}, approximate: true}

  hue:
    address: 0x09
    access: wo
    reset: 0bxx10_0000
    doc: NTSC hue.
    source: Input Signals, Chroma
    fields:
      hue:
        bits: 5:0
        doc: Shift of the colour phase. It acts in NTSC only.
        scale: {unit: deg, points: {0: -45, 0x3F: 45}, approximate: true}

  chroma:
    address: 0x0A
    access: wo
    reset: 0bxx00_0110
    doc: Input mode and colour standard.
    source: Input Signals, Chroma
    fields:
      svhs:
        bits: 4
        doc: Takes luminance and chroma from separate inputs, with the chroma trap off. At 0 the input is CVBS.
      colour_standard:
        bits: 3:0
        doc: >-
          Colour standard, crystal and NTSC demodulation angle. XTAL1 is the 4.43 MHz crystal and XTAL2 the 3.58 MHz
          one. Codes 0101, 1000, 1001, 1100 and 1101 are forbidden.
        values:
          pal_xtal1: {code: 0b0000, doc: PAL on XTAL1.}
          pal_xtal2: {code: 0b0001, doc: PAL on XTAL2.}
          ntsc_xtal1_90: {code: 0b0010, doc: NTSC on XTAL1 with the axes at 90 degrees.}
          ntsc_xtal2_90: {code: 0b0011, doc: NTSC on XTAL2 with the axes at 90 degrees.}
          secam_xtal1: {code: 0b0100, doc: SECAM on XTAL1. Standard identification chooses SECAM at 50 Hz only.}
          auto_90: {code: 0b011x, doc: Searches for the standard; NTSC has its axes at 90 degrees.}
          ntsc_xtal1_104: {code: 0b1010, doc: NTSC on XTAL1 with the axes at 104 degrees and the NTSC matrix.}
          ntsc_xtal2_104: {code: 0b1011, doc: NTSC on XTAL2 with the axes at 104 degrees and the NTSC matrix.}
          auto_104: {code: 0b111x, doc: Searches for the standard; NTSC has its axes at 104 degrees.}

  horizontal_position:
    address: 0x0B
    access: wo
    reset: 0bxx10_0000
    doc: Left-right position of the picture.
    source: Input Signals, Deflection
    fields:
      horizontal_position:
        bits: 5:0
        doc: Shift of the picture along the line (Horizontal Shift).
        scale: {unit: us, points: {0: -2.5, 0x3F: 2.5}, approximate: true}

  vertical_amplitude:
    address: 0x0C
    access: wo
    reset: 0bxx10_0000
    doc: Picture height.
    source: Input Signals, Deflection
    fields:
      vertical_amplitude:
        bits: 5:0
        doc: Voltage on the VAMP pin, which sets the slope of the external vertical sawtooth.
        scale: {unit: V, points: {0: 1.2, 0x3F: 6.2}, approximate: true}

  deflection:
    address: 0x0D
    access: wo
    reset: 0bxx00_0100
    doc: Line output safety, field rate and vertical position.
    source: Input Signals, Deflection
    fields:
      horizontal_output_disabled:
        bits: 5
        doc: Stops the line drive pulses and holds HOUT high (HOUT Safety).
      field_rate_mode:
        bits: 4:3
        doc: Field frequency of the vertical deflection (50/60Hz Selection).
        values:
          auto: {code: [0b00, 0b11], doc: Follows the input.}
          forced_60hz: {code: 0b01, doc: Always 60 Hz.}
          forced_50hz: {code: 0b10, doc: Always 50 Hz.}
      vertical_position:
        bits: 2:0
        doc: High level of the pulse on VOUT, which shifts the picture vertically.
        scale: {unit: V, points: {0: 3.8, 7: 6.3}, approximate: true}

  scan_mode:
    address: 0x0E
    access: wo
    reset: 0bxx00_0000
    doc: Picture format, interlace and line PLL.
    source: Input Signals, Deflection
    fields:
      aspect_ratio:
        bits: 3
        doc: Picture format, signalled by the low level of the pulse on VOUT.
        values:
          standard: {code: 0, doc: "4:3, with a low level of 2 V."}
          wide: {code: 1, doc: "16:9, with a low level of 0.1 V."}
      interlace_disabled:
        bits: 2
        doc: Scans without interlace.
      line_time_constant:
        bits: 1:0
        doc: Time constant of PLL1, which locks the line oscillator to the input.
        values:
          auto: {code: 0b00, doc: Chosen by the chip; the normal mode.}
          short: {code: 0b01, doc: Always short.}
          very_long: {code: 0b10, doc: Always very long.}
          open_loop: {code: 0b11, doc: PLL1 is off and the oscillator runs free.}

  volume:
    address: 0x0F
    access: wo
    reset: 0bxx10_0000
    doc: Sound volume.
    source: Input Signals, Others
    fields:
      volume:
        bits: 5:0
        doc: Control voltage on the VOL pin. The electrical characteristics give 4.7 V as typical for the top code.
        scale: {unit: V, points: {0: 0.5, 0x3F: 5}, approximate: true}

  switches:
    address: 0x10
    access: wo
    reset: 0bxx00_0000
    doc: Cut-off pulse position, source selection and mute. Bit 3 is not used.
    source: Input Signals, Others
    fields:
      late_cutoff_pulses:
        bits: 4
        doc: Puts the cut-off pulses on lines 23 to 25 at 60 Hz, as they always are at 50 Hz. At 0, 60 Hz uses lines 18 to 20.
      av_switch:
        bits: 2:1
        doc: Source and IF standard, sent to the IF circuit as one of four voltages on the SWI pin.
        values:
          tv_negative: {code: 0b00, doc: "Tuner, negative vision modulation, FM sound (INT/FM)."}
          tv_positive: {code: 0b01, doc: "Tuner, positive vision modulation, AM sound (INT/AM)."}
          external_positive: {code: 0b10, doc: "SCART, positive vision modulation, AM sound (EXT/AM)."}
          external_negative: {code: 0b11, doc: "SCART, negative vision modulation, FM sound (EXT/FM)."}
      mute:
        bits: 0
        doc: Pulls the VOL pin low, which silences the IF circuit.

  test:
    address: 0x11
    access: wo
    reset: 0bxx00_0000
    doc: For testing the chip only.
    source: Input Signals, Others
    fields:
      test_mode:
        bits: 5:0
        doc: Zero keeps the test mode off. No other code is described.
        fixed: 0

  status:
    address: 0
    access: ro
    doc: Chip type and what has been found in the input signal.
    source: Output Signals, Read Register
    fields:
      chip_id:
        bits: 7:6
        doc: Which member of the family answers (Circuit Identification).
        values:
          stv2216: {code: 0b00, doc: STV2216.}
          stv2112a: {code: 0b01, doc: STV2112A. The STV2216's datasheet gives this code to the STV2112B.}
          stv2116a: {code: 0b10, doc: STV2116A.}
          stv2118b: {code: 0b11, doc: "STV2118B, or an STV2116 or STV2112."}
      identified_standard:
        bits: 5:3
        doc: Colour standard and crystal in use (Standard Status). Code 001 is not defined.
        values:
          colour_off: {code: 0bx00, doc: No colour is being decoded.}
          ntsc_xtal2: {code: 0b010, doc: NTSC on XTAL2.}
          pal_xtal2: {code: 0b011, doc: PAL on XTAL2.}
          secam_xtal1: {code: 0b101, doc: SECAM on XTAL1.}
          ntsc_xtal1: {code: 0b110, doc: NTSC on XTAL1.}
          pal_xtal1: {code: 0b111, doc: PAL on XTAL1.}
      no_svhs:
        bits: 2
        doc: The chip is not in SVHS mode (SVHS Status).
      no_video:
        bits: 1
        doc: No line sync coincides with PLL1, so no video is identified (Video Identification).
      field_rate:
        bits: 0
        doc: Field frequency in use.
        values:
          hz_60: {code: 0, doc: 60 Hz.}
          hz_50: {code: 1, doc: 50 Hz.}

procedures:
  power_up:
    doc: Writes every register. The chip has no flag that shows a reset, so run this whenever its supply may have failed.
    source: This project's choice; the datasheet gives initial values, but no sequence
    steps:
      - send: all
