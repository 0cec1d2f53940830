# Flags in the address, wide registers, pages, side effects, commands and FIFOs, on both buses.
# The reset value of `control` lacks its fixed bit, so the first flush after a reset sends that register.
spec: tests/specs/sensor.yaml

scenarios:
  a wide register on I2C is a burst, low byte first:
    - open address=0x19
    - {call: write high.value=-2, bus: W 86 E0 FF}
    - {call: read temperature, bus: W 84 R 90 E7, gives: temperature.value=-391}

  on SPI a read has its flag and a dummy byte:
    - {call: write high.value=0x123, bus: MOSI 46 30 12}
    - {call: read trim, bus: MOSI 82 MISO xx xx 7A, gives: upper=7 lower=-6}
    - {call: read temperature, bus: MOSI C4 MISO xx xx 10 19, gives: temperature.value=401}

  a register with a byte order of its own:
    - {call: read pressure, bus: W 8D R FF FE 0C, gives: raw=-500}

  a quantity in a shared layout:
    - {call: write low.value=-10.5degC, bus: W 88 80 F5}

  a split field is read in one burst:
    - {call: read steps, bus: W 8B R 34 02, gives: steps=0x234}

  a split field of a block is written in the spec's order:
    - assume_reset
    - {call: flush, bus: W 00 1C}
    - stage channel_right_bias=-2
    - {call: flush, bus: W A8 D0 FE}
    - {call: read channel_right_bias, bus: W A8 R 90 01, gives: channel_right_bias=-511}

  an array in a block:
    - {call: write channel_right_filter_0.corner=0x3FF, bus: MOSI 6A F8 1F}

  a fixed bit is always written, and a read-only one never:
    - {call: write control.rate=turbo, bus: W 00 1E}
    - call: modify enable=false
      bus: W 00 R 8D, W 00 09

  a page is selected once:
    - call: write taps_1.weight=9
      bus: W 3F 10, W 1A 09
    - {call: read taps_2, bus: W 1C R 03, gives: taps_2.weight=3}
    - {call: write upper=1, bus: W 02 10}
    - call: read energy
      bus: W 3F 00, W 90 R FE FF*5
      gives: total=-2

  the page is selected again after a failure:
    - call: write taps_0.weight=9
      bus: MOSI 3F 10, MOSI 18 09
    - {call: write taps_0.weight=8, bus: MOSI 18 08 fails, fails: bus}
    - call: write taps_0.weight=8
      bus: MOSI 3F 10, MOSI 18 08

  a flush goes page by page:
    - assume_reset
    - {call: flush, bus: W 00 1C}
    - stage word=0x8877665544332211 total=1
    - call: flush
      bus: W 3F 00, W 90 01 00*5, W 3F 10, W 90 11 22 33 44 55 66 77 88

  flags that a written 1 changes are written as 0:
    - call: modify mask=2
      bus: W 01 R F1, W 01 02
    - call: modify overflow=true
      bus: W 01 R E2, W 01 82

  a rising edge is two transactions, every time:
    - call: write latch=true mask=1
      bus: W 01 01, W 01 11
    - call: write latch=true mask=1
      bus: W 01 01, W 01 11

  a field that reads back elsewhere is moved into place:
    - assume_reset
    - {call: flush, bus: W 00 1C}
    - call: update state=run
      bus: W 03 R 48, W 03 86

  a command with neither input nor output:
    - {call: command flush, bus: MOSI E1}

  a command with both, and its dummy bytes on SPI:
    - call: command measure rate=turbo channel=5
      bus: MOSI F0 52 MISO xx*4 FF FF 61
      gives: result=-10 valid=true

  the same on I2C has no dummy bytes:
    - call: command measure rate=fast channel=3
      bus: W F0 31 R 01 23 40
      gives: result=0x1234 valid=false

  a command's input outside its range is refused:
    - {call: command measure channel=6, fails: code}

  a command that resets the chip has the page selected again:
    - call: write taps_0.weight=9
      bus: W 3F 10, W 18 09
    - {call: command soft_reset, bus: W E0 B6}
    - call: write taps_0.weight=9
      bus: W 3F 10, W 18 09

  a FIFO has the burst flag for more than one byte:
    - call: read_buffer samples
      bus: W BD R 01..08, W 3D R 09
      gives: 01..09

  a FIFO on a page, without the flag:
    - call: write_buffer outbox 01..0A
      bus: W 3F 20, W 3E 01..08, W 3E 09 0A
