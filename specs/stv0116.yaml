# Model-transcribed from the datasheet; not checked against a real chip.
regsmith: 1
device: STV0116
doc: >-
  PAL/NTSC digital video encoder. It turns a CCIR 656 stream into CVBS, Y/C and RGB, with an on-screen display
  laid over it. Addresses are decimal, as in the datasheet, and reset values are those of a hardware reset.
source: SGS-THOMSON STV0116 datasheet, 1996
flat: true
byte_order: big

bus:
  i2c:
    doc: >-
      Address bytes B0h (write) and B1h (read). A read sets the sub-address in a transaction of its own.
      Sequential loading is promised for registers 0 to 34 only.
    source: I2C Format
    uncertain: The pin description limits SCL to 400 kbit/s, the electrical characteristics to 1 MHz. The lower is used.
    address: 0x58
    max_clock: 400000
    read: stop_first
    burst_write: 0..34
    burst_read: true

enums:
  standard:
    pal_bdghi: {code: 0b00, doc: "PAL B, D, G, H and I, 625 lines."}
    pal_n: {code: 0b01, doc: "PAL N as used in Argentina, 625 lines."}
    ntsc_m: {code: 0b10, doc: "NTSC M, 525 lines."}
  sync_source:
    odd_even: {code: 0, doc: The ODD/EVEN pin.}
    eav: {code: 1, doc: The F bit of the end-of-active-video words in the YCRCB stream.}
  polarity:
    positive: {code: 0, doc: Positive pulses.}
    negative: {code: 1, doc: Negative pulses.}
  edge:
    falling: {code: 0, doc: The falling edge.}
    rising: {code: 1, doc: The rising edge.}

registers:
  control:
    address: 0
    reset: 0x00
    doc: Standard, synchronisation and software reset.
    source: Register 0 Control
    fields:
      standard:
        bits: 7:6
        doc: Television standard to encode (std1, std0). Code 11 is not defined.
        values: standard
      free_run:
        bits: 5
        doc: In slave mode, carries on from the 27 MHz clock once frame sync has been lost for three frames in a row (sym1).
      sync_source:
        bits: 4
        doc: Where a slave takes its frame sync from (sym0). `sync_delay` must suit the choice.
        values: sync_source
      sync_polarity:
        bits: 3
        doc: Polarity of the VCS output (sys1).
        values: polarity
      frame_sync_edge:
        bits: 2
        doc: The edge of ODD/EVEN that marks a frame, whether the pin is an input or an output (sys0).
        values: edge
      software_reset:
        bits: 1
        doc: >-
          Resets the chip to the configuration that this register selects, sparing the register itself (mod1).
          The reset lasts four clock periods, and the bit clears at the I2C stop condition.
        source: Register 0 Control; Reset Procedure
        trigger: self_clearing
        resets: true
      master:
        bits: 0
        doc: The chip makes its own sync and drives ODD/EVEN, with free run forced; at 0 it is a slave (mod0).

  configuration:
    address: 1
    reset: 0x00
    doc: Sync output, subcarrier reset, chroma filter and colour killer (Cfg).
    source: Register 1 Cfg
    fields:
      sync_output:
        bits: 7
        doc: The signal on the VCS pin (hsnvcs).
        values:
          composite: {code: 0, doc: Composite sync.}
          horizontal: {code: 1, doc: Line sync only.}
      subcarrier_reset:
        bits: 6
        doc: A change from 0 to 1 resets the subcarrier oscillator (rstddfs). No default is marked; it is taken as 0.
        trigger: rising_edge
      chroma_filter:
        bits: 5
        doc: Chroma bandwidth of the encoder (flt1).
        values:
          wide: {code: 0, doc: 1.8 MHz.}
          narrow: {code: 1, doc: "1.3 MHz for U, V and I; 0.45 MHz for Q."}
      keep_sync:
        bits: 4
        doc: Keeps sync available while `free_run` is off (syncok).
      colour_kill:
        bits: 3
        doc: Removes colour from the C and CVBS outputs (coki). The datasheet announces a later release that affects CVBS only.

  sync_delay:
    address: 2
    width: 16
    reset: 0x0020
    write_before: control
    doc: Position of the frame sync within the line (Delay_msb, Delay_lsb).
    source: Register 2 Delay_msb; Register 3 Delay_lsb
    uncertain: >-
      For sync from YCRCB the delay is to be loaded before the control register, yet a software reset spares the
      control register alone and so would seem to undo it. `restart_eav` resets, and then loads the two in that order.
    fields:
      sync_delay:
        bits: 15:5
        doc: >-
          State of the sample counter at which the frame edge is detected (d10 to d0). The counter is polynomial
          (1 + x^2 + x^11), so the code is not a number of samples. Use 0x001 for sync from the ODD/EVEN pin; for
          sync from YCRCB use 0x0AC with 625 lines and 0x64C with 525 lines.
      sync_delay_echo:
        bits: 4:0
        access: ro
        doc: Reads as a copy of bits 4 to 0 of register 2.
        mirrors: sync_delay.12:8

  subcarrier_increment:
    address: 4
    width: 24
    reset: {by: standard, pal_bdghi: 0x0A8263, pal_n: 0x087DA5, ntsc_m: 0x087C1F}
    doc: >-
      Subcarrier frequency, in registers 4 to 6. A reset loads the value for the standard in the control register,
      which after a hardware reset is PAL BDGHI.
    source: Register Increment for ddfs
    fields:
      subcarrier_increment:
        bits: 21:0
        doc: >-
          Step of the 22-bit phase accumulator, which runs at 27 MHz (d21 to d0). NTSC M takes 0x087C1F, PAL BGHI
          0x0A8263, PAL N 0x087DA5 and PAL M 0x0879BC, although `standard` has no code for PAL M.
        scale: {unit: Hz, step: 27000000/4194304}

  subcarrier_phase:
    address: 7
    width: 24
    reset: {by: standard}
    doc: Subcarrier phase, in registers 7 to 9. The reset value depends on the standard, and the datasheet gives none.
    source: Register Phase Offset for ddfs
    fields:
      subcarrier_phase:
        bits: 21:0
        doc: Phase offset of the subcarrier oscillator (o21 to o0).

  # Elements are named for their default colour. The first is chosen by Ri, Gi, Bi = 111, the last by 000.
  palette_y:
    address: 10
    index: [white, yellow, magenta, red, cyan, green, blue, black]
    reset: [0x3B, 0x28, 0x14, 0x10, 0x21, 0x1D, 0x09, 0x04]
    doc: Luminance of the eight on-screen display colours, from Ri, Gi, Bi = 111 down to 000 (Palety).
    source: Register Palety
    uncertain: >-
      For PAL the datasheet asks that 04h be loaded into the black entry, though it lists 04h as the default too.
      Write that entry rather than rely on its reset value.
    fields:
      luma_echo:
        bits: 7:6
        access: ro
        doc: Both bits read as a copy of bit 5.
        mirrors: [palette_y.5, palette_y.5]
      luma:
        bits: 5:0
        doc: Y component of the colour.

  palette_cr:
    address: 18
    index: [white, yellow, magenta, red, cyan, green, blue, black]
    reset: [0x20, 0x23, 0x31, 0x35, 0x0B, 0x0E, 0x1C, 0x20]
    doc: Red colour difference of the eight on-screen display colours, from Ri, Gi, Bi = 111 down to 000 (Paletcr).
    source: Register Paletcr
    fields:
      cr_echo:
        bits: 7:6
        access: ro
        doc: Both bits read as a copy of bit 5.
        mirrors: [palette_cr.5, palette_cr.5]
      cr:
        bits: 5:0
        doc: Cr component of the colour; 0x20 is neutral.

  palette_cb:
    address: 26
    index: [white, yellow, magenta, red, cyan, green, blue, black]
    reset: [0x20, 0x0B, 0x2E, 0x19, 0x27, 0x12, 0x35, 0x20]
    doc: Blue colour difference of the eight on-screen display colours, from Ri, Gi, Bi = 111 down to 000 (Paletcb).
    source: Register Paletcb
    fields:
      cb_echo:
        bits: 7:6
        access: ro
        doc: Both bits read as a copy of bit 5.
        mirrors: [palette_cb.5, palette_cb.5]
      cb:
        bits: 5:0
        doc: Cb component of the colour; 0x20 is neutral.

  autotest:
    address: 34
    doc: The built-in test pattern. The datasheet gives no reset value.
    source: Register 34 Autotest
    fields:
      colour_bars:
        bits: 7
        doc: Turns on the autotest mode (Testauto), which on the pin of that name forces master mode and colour bars.
        uncertain: >-
          The register overview says not to use register 34, yet its own table defines this bit. The effect is
          described only for the TESTAUTO pin.
      test:
        bits: 6:0
        doc: Zero whether autotest is on or off.
        fixed: 0

  status:
    address: 35
    access: ro
    doc: Input quality, frame lock, and a copy of the upper six bits of the control register.
    source: Register 35 Status
    fields:
      hamming_ok:
        bits: 7
        doc: The timing words in the YCRCB stream have at most one error; 0 means several (hok).
        source: Register 35 Status; Signal Quality Detector
      frame_locked:
        bits: 6
        doc: In slave mode, the encoder is synchronised to the incoming frames (atfr).
      current_standard:
        bits: 5:4
        doc: The standard that is selected (std1, std0).
        values: standard
        mirrors: control.7:6
      current_free_run:
        bits: 3
        doc: Free run is enabled (sym1).
        mirrors: control.5
      current_sync_source:
        bits: 2
        doc: The frame sync source that is selected (sym0).
        values: sync_source
        mirrors: control.4
      current_sync_polarity:
        bits: 1
        doc: The VCS polarity that is selected (sys1).
        values: polarity
        mirrors: control.3
      current_frame_sync_edge:
        bits: 0
        doc: The ODD/EVEN edge that is selected (sys0).
        values: edge
        mirrors: control.2

  # Three registers rather than one wide one, because they lie beyond the range of a burst write.
  line_forcing_high:
    address: 36
    reset: 0x00
    doc: First line-forcing byte. Written as lf9 to lf2, read as lc9 to lc2.
    source: Register Compression

  line_forcing_middle:
    address: 37
    reset: 0x40
    doc: Second line-forcing byte. Written as lf1, lf0 and lc9 to lc4, read as lc1, lc0 and lf9 to lf4.
    source: Register Compression

  line_forcing_low:
    address: 38
    reset: 0x00
    doc: Third line-forcing byte. Its upper half is written as lc3 to lc0 and read as lf3 to lf0; its lower half reads 0.
    source: Register Compression

fields:
  line_force:
    bits: [line_forcing_high.7:0, line_forcing_middle.7:6]
    read_bits: [line_forcing_middle.5:0, line_forcing_low.7:4]
    doc: The state that the line counter jumps to when it reaches `line_compare` (lf). It is 1 after a reset.
    source: Register Compression
  line_compare:
    bits: [line_forcing_middle.5:0, line_forcing_low.7:4]
    read_bits: [line_forcing_high.7:0, line_forcing_middle.7:6]
    doc: >-
      The state at which the line counter is loaded with `line_force` (lc). The counter is polynomial
      (1 + x^3 + x^10), so the code is not a line number. It never reaches 0, so the reset value of 0 forces nothing.
    source: Register Compression

procedures:
  restart:
    doc: >-
      Starts the encoder, after power-up or on another standard, as a master or with sync from the ODD/EVEN pin.
      Stage `standard` and `master` first, and after `restart_eav` also `sync_source` and a `sync_delay` of 0x001.
      The subcarrier gets that standard's frequency and phase, unless you have set them.
    source: Reset Procedure
    steps:
      - set: {software_reset: true}

  restart_eav:
    doc: >-
      Starts the encoder with sync from the YCRCB stream. Stage `standard` and its `sync_delay` first:
      0x0AC for 625 lines, 0x64C for 525. If this fails, run it again.
    source: Reset Procedure; the note under Register 3 Delay_lsb. Writing the control register twice is this project's choice
    steps:
      - set: {sync_source: eav, software_reset: true}
      - send: [control]

  resend_control:
    doc: Writes the control register after any `sync_delay` that is pending, as sync from the YCRCB stream needs.
    source: The note under Register 3 Delay_lsb
    steps:
      - send: [control]
