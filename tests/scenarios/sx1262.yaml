# An opcode goes before a 16-bit address, and before the offset into the packet memory.
spec: |
  flat: true
  byte_order: big
  bus:
    spi:
      status: radio
      write_frame: 0x0D address.15:0 data
      read_frame: {send: 0x1D address.15:0, receive: pad(8) status.7:0 pad(16) data}
      command_frame: opcode.7:0 data
      burst_write: true
      burst_read: true
      frames:
        packet:
          write_frame: 0x0E address.7:0 data
          read_frame: {send: 0x1E address.7:0, receive: pad(8) status.7:0 pad(8) data}
  layouts:
    radio: {fields: {chip_mode: 6:4, outcome: 3:1}}
  registers:
    sync: {address: 0x0740, width: 16, reset: 0x1424, fields: {sync_word: 15:0}}
  buffers:
    payload: {address: 0, size: 256, frame: packet}
  commands:
    standby: {opcode: 0x80, input: {fields: {on_crystal: 0}}}
    fsk_packet:
      opcode: 0x8C
      input: {width: 72, fields: {preamble_bits: 71:56, sync_bits: 47:40, payload_length: 23:16, whitening: 0}}

scenarios:
  a register follows its opcode:
    - {call: write sync_word=0x3444, bus: MOSI 0D 07 40 34 44}
    - {call: read sync, bus: MOSI 1D 07 40 00 00 00 MISO xx 24 xx xx 34 44, gives: sync_word=0x3444}
    - {call: status, gives: chip_mode=2 outcome=2}

  the memory has opcodes and addresses of its own:
    - {call: write_buffer payload@0 68 69, bus: MOSI 0E 00 68 69}
    - {call: read_buffer payload@0x80, bus: MOSI 1E 80 00 00 00 MISO xx 54 xx 68 69, gives: 68 69}
    - {call: status, gives: chip_mode=5}

  all of a payload is one select:
    - {call: write_buffer payload@0 01..29, bus: MOSI 0E 00 01..29}
    - {call: write_buffer payload@0 00..FF, bus: MOSI 0E 00 00..FF}
    - {call: read_buffer payload@0, bus: MOSI 1E 00 00*257 MISO xx 54 xx 00..FF, gives: 00..FF}

  a payload that would pass the end is refused:
    - {call: write_buffer payload@0xF0 01..11, fails: length}

  a command has one byte of opcode:
    - {call: command standby on_crystal=true, bus: MOSI 80 01}

  nine bytes of parameters are one select:
    - call: command fsk_packet preamble_bits=0x0120 sync_bits=16 payload_length=0xFF whitening=true
      bus: MOSI 8C 01 20 00 10 00 00 FF 00 01
