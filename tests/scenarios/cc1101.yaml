# From 0x30 on, the burst bit tells a status register from a strobe. Each first byte brings the status.
spec: |
  flat: true
  bus:
    spi:
      status: radio
      write_frame: {send: 0b0 burst address.5:0 data, receive: status.7:0}
      read_frame: {send: 0b1 burst address.5:0, receive: status.7:0 data}
      command_frame: {send: 0b00 opcode.5:0, receive: status.7:0}
      burst_write: 0x00..0x2E
      burst_read: 0x00..0x2E
      frames:
        fact: {read_frame: {send: 0b11 address.5:0, receive: status.7:0 data}}
  layouts:
    radio: {fields: {not_ready: 7, state: 6:4, fifo_bytes: 3:0}}
  registers:
    sync1: {address: 0x04, reset: 0xD3, fields: {sync_high: 7:0}}
    sync0: {address: 0x05, reset: 0x91, fields: {sync_low: 7:0}}
    version: {address: 0x31, access: ro, frame: fact, fields: {revision: 7:0}}
  commands:
    restart: {opcode: 0x30, resets: true}
    start_synthesiser: {opcode: 0x31}

scenarios:
  a strobe brings the status:
    - {call: command restart, bus: MOSI 30 MISO 1F}
    - {call: status, gives: not_ready=false state=1 fifo_bytes=15}

  a status register has the burst bit, and the strobe of its number does not:
    - {call: read version, bus: MOSI F1 00 MISO 0F 14, gives: revision=0x14}
    - {call: command start_synthesiser, bus: MOSI 31}

  elsewhere the bit marks a burst:
    - assume_reset
    - {call: update sync_low=0x34, bus: MOSI 05 34}
    - {call: update sync_high=0xAB sync_low=0xCD, bus: MOSI 44 AB CD}
    - call: load
      bus: MOSI C4 MISO 0F 12 34, MOSI F1 MISO 0F 14
      gives: sync_high=0x12 sync_low=0x34 revision=0x14
