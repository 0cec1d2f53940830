# An invented chip that shows the core of the format.
regsmith: 1
device: Demo
doc: A small video processor.
source: Demo data sheet, revision 2
flat: true

bus:
  i2c:
    address: 0x46
    max_clock: 400000
    read: stop_first
    burst_write: 0x00..0x07
    burst_read: true

enums:
  standard:
    pal: 0b000
    ntsc: {code: 0b001, doc: NTSC M.}
    secam: [0b010, 0b100]
    auto: 0b11x

registers:
  control:
    address: 0x00
    reset: 0b0000_0110
    fields:
      restart: {bits: 7, trigger: self_clearing}
      mute: 6
      wide_sound:
        bits: 5
        uncertain: The summary table puts this at bit 5, the detail table at bit 4.
      standard: {bits: 2:0, values: standard}

  picture:
    address: 0x01
    access: wo
    reset: 0x20
    source: Section 6.3
    fields:
      saturation:
        bits: 5:0
        doc: Colour gain.
        scale: {unit: dB, points: {0: -44, 0x20: 0, 0x3F: 6}, approximate: true}

  geometry:
    address: 0x02
    access: wo
    reset: 0x00
    write_before: control
    fields:
      shift: {bits: 4:0, signed: true, scale: {unit: us, step: 0.15}}

  status:
    address: 0x02
    access: ro
    fields:
      locked: 7
      standard_now: {bits: 2:0, values: standard, mirrors: control.2:0}

  window_high: {address: 0x03, reset: 0x00}
  window_low: {address: 0x04, reset: 0x00}

  palette:
    address: 0x05
    index: [white, grey, black]
    reset: [0x3B, 0x20, 0x04]
    fields:
      luma: {bits: 5:0, range: 4..59}

fields:
  s_correction:
    doc: Split over two registers that also hold other fields.
    bits: [picture.7:6, geometry.7:6]
  window:
    doc: Written left-aligned, read back right-aligned.
    bits: [window_high.7:0, window_low.7:6]
    read_bits: [window_high.1:0, window_low.7:0]

rules:
  - doc: Wide sound works in PAL only.
    when: {wide_sound: 1}
    require: {standard: pal}

variants:
  demo_full: {doc: Every function.}
  demo_lite:
    doc: No wide sound.
    fixed: {wide_sound: 0}
