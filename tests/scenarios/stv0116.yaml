# The bytes are from the datasheet's register tables.
spec: specs/stv0116.yaml

scenarios:
  the increment for NTSC, from its frequency:
    - {call: write subcarrier_increment=3579545Hz, bus: W 04 08 7C 1F}

  the increment for PAL N is read back:
    - call: read subcarrier_increment
      bus: W 04, R 08 7D A5
      gives: subcarrier_increment=0x087DA5

  the delay for 525 lines, and its echo is not written back:
    - {call: write sync_delay=0x64C, bus: W 02 C9 80}
    - call: modify sync_delay=0x0AC
      bus: W 02, R C9 89, W 02 15 80

  the subcarrier is reset by an edge:
    - call: write subcarrier_reset=true colour_kill=true
      bus: W 01 08, W 01 48

  the line numbers swap places in a read:
    - call: read line_force
      bus: W 25, R 00 10
      gives: line_force=1

  they lie beyond the burst range:
    - call: encode line_force=0x3FF line_compare=1
      bus: W 24 FF, W 25 C0, W 26 10

  the status repeats the control register:
    - call: read status
      bus: W 23, R 64
      gives: frame_locked=true current_standard=ntsc_m current_sync_source=eav hamming_ok=false

  encode keeps the standard that the chip was given:
    - {call: capture, bus: W 00 A8, gives: standard=ntsc_m free_run=true}
    - {call: encode master=true, bus: W 00 A9}

  # A software reset spares the control register, and nothing else.
  encode keeps the standard that came with the reset:
    - {call: capture, bus: W 00 AA, gives: standard=ntsc_m software_reset=true}
    - {call: encode master=true, bus: W 00 A9}

  encode forgets what was written before the reset:
    - call: capture
      bus: W 01 08, W 00 82
    - {call: encode keep_sync=true, bus: W 01 10}
    - {call: encode free_run=true, bus: W 00 A0}

  a restart on NTSC has its increment, and leaves the phase to the chip:
    - stage standard=ntsc_m
    - call: procedure restart
      bus: |
        W 02 00 20, W 00 82, W 01 00 00 20 08 7C 1F
        W 0A 3B 28 14 10 21 1D 09 04 20 23 31 35 0B 0E 1C 20 20 0B 2E 19 27 12 35 20 00
        W 24 00, W 25 40, W 26 00
    - flush
    - call: update standard=pal_n software_reset=true
      bus: |
        W 00 42, W 01 00 00 20 08 7D A5
        W 0A 3B 28 14 10 21 1D 09 04 20 23 31 35 0B 0E 1C 20 20 0B 2E 19 27 12 35 20 00
        W 24 00, W 25 40, W 26 00

  a restart keeps the increment and the phase that were set:
    - stage standard=ntsc_m subcarrier_increment=0x0879BC subcarrier_phase=0x123456
    - call: procedure restart
      bus: |
        W 02 00 20, W 00 82
        W 01 00 00 20 08 79 BC 12 34 56 3B 28 14 10 21 1D 09 04 20 23 31 35 0B 0E 1C 20 20 0B 2E 19 27 12 35 20 00
        W 24 00, W 25 40, W 26 00

  with sync from the stream, the control register follows the delay that follows the reset:
    - stage standard=ntsc_m sync_delay=0x64C
    - call: procedure restart_eav
      bus: |
        W 02 C9 80, W 00 92, W 01 00 C9 80 08 7C 1F
        W 0A 3B 28 14 10 21 1D 09 04 20 23 31 35 0B 0E 1C 20 20 0B 2E 19 27 12 35 20 00
        W 24 00, W 25 40, W 26 00
        W 00 90
    - stage sync_delay=0x0AC
    - {call: procedure resend_control, bus: "W 02 15 80, W 00 90"}
