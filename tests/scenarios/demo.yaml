# Split and moved fields, order, rules and variants.
spec: tests/specs/demo.yaml

scenarios:
  a split field goes into both its registers:
    - assume_reset
    - {call: update s_correction=0b1110, bus: W 01 E0 80}
    - {call: update saturation=5, bus: W 01 C5}

  only the part that changes is sent:
    - assume_reset
    - {call: update s_correction=0b0001, bus: W 02 40}

  a negative number keeps to its field:
    - assume_reset
    - {call: update shift=-3, bus: W 02 1D}

  a register goes before the one that the spec names:
    - assume_reset
    - call: update mute=true shift=1
      bus: W 02 01, W 00 46

  a value with several codes is written as its first, and read from any:
    - {call: write standard=secam, bus: W 00 02}
    - call: read status
      bus: W 02, R 84
      gives: locked=true standard_now=secam
    - call: read status
      bus: W 02, R 07
      gives: locked=false standard_now=auto

  a code with no name is read as an error:
    - call: read status
      bus: W 02, R 03
      gives: standard_now=3
      finds: forbidden_code

  a field is written left-aligned and read right-aligned:
    - assume_reset
    - {call: update window=0x2A5, bus: W 03 A9 40}
    - call: read window
      bus: W 03, R 02 A5
      gives: window=0x2A5

  an element of an array:
    - assume_reset
    - {call: update palette_black.luma=59, bus: W 07 3B}
    - call: read palette_grey
      bus: W 06, R 21
      gives: palette_grey.luma=33

  a number below its range is refused:
    - assume_reset
    - {call: update palette_white.luma=3, fails: code}
    - flush

  a number wider than its field is refused:
    - assume_reset
    - {call: update saturation=64, fails: code}
    - flush

  a broken rule is refused:
    - assume_reset
    - {call: update wide_sound=true, fails: rule}
    - {call: update wide_sound=true standard=pal, bus: W 00 20}
    - {call: update standard=ntsc, fails: rule}
    - flush

  a variant refuses what it lacks:
    - open variant=demo_lite
    - assume_reset
    - {call: update control=0x20, fails: variant}
    - {call: update standard=pal, bus: W 00 00}

  a trigger is sent once:
    - assume_reset
    - {call: update restart=true, bus: W 00 86}
    - flush
    - {call: update mute=true, bus: W 00 46}

  a trigger that fails is not sent again:
    - assume_reset
    - {call: update restart=true mute=true, bus: W 00 C6 fails, fails: dropped}
    - {call: flush, bus: W 00 46}

  modify does not write back a trigger that it read:
    - call: modify mute=true
      bus: W 00, R 81, W 00 41

  a quantity between two points of a curve:
    - assume_reset
    - {call: update saturation=-22dB, bus: W 01 10}

  a quantity beyond the scale is refused:
    - assume_reset
    - {call: update saturation=7dB, fails: code}
