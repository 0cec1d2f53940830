# Buffers of any length, on a chip with frames. The frame is wider than its register.
spec: |
  flat: true
  byte_order: little
  addressing: registers
  bus:
    spi:
      status: ready
      write_frame: {send: 0x02 address.23:0 data, receive: status.7:0}
      read_frame: {send: 0x03 address.23:0, receive: status.7:0 pad(24) data}
      frames:
        word:
          write_frame: 0x04 address.23:16 data.15:0
          read_frame: {send: 0x05 address.23:16, receive: pad(16) data.15:0}
  layouts:
    ready: {fields: {busy: 0}}
  registers:
    limit: {address: 0xF00000, width: 12, frame: word, reset: 0, fields: {upper: 11:8, lower: 7:0}}
  buffers:
    store: {address: 0x010000, size: 0x20000}
    stream: {address: 0x800000}

scenarios:
  a long transfer is one select:
    - {call: write_buffer store@0xFFFF 5A*9000, bus: MOSI 02 01 FF FF 5A*9000 MISO 01}
    - {call: status, gives: busy=true}
    - {call: read_buffer stream, bus: MOSI 03 80 00 00 MISO 00 xx*3 C3*9000, gives: C3*9000}
    - {call: status, gives: busy=false}

  a cut carries into the high bits of a memory's address, and leaves a FIFO's alone:
    - open max_transfer=36
    - {call: write_buffer store@0xFFF0 01..22, bus: "MOSI 02 01 FF F0 01..20, MOSI 02 02 00 10 21 22"}
    - {call: write_buffer stream 01..22, bus: "MOSI 02 80 00 00 01..20, MOSI 02 80 00 00 21 22"}

  received bits beyond the register's width are dropped:
    - {call: read limit, bus: MOSI 05 F0 MISO xx xx F1 23, gives: limit=0x123}
    - {call: modify lower=0x45, bus: "MOSI 05 F0 MISO xx xx F1 23, MOSI 04 F0 01 45"}

  a shadow drops them too:
    - {call: load, bus: MOSI 05 F0 MISO xx xx F1 23, gives: upper=1}
    - {call: update lower=0x45, bus: MOSI 04 F0 01 45}
