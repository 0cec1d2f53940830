# The nRF24L01+ sends its status register while the first byte of each select goes out.
spec: |
  flat: true
  bus:
    spi:
      status: first_byte
      write_frame: {send: 0b001 address.4:0 data, receive: status.7:0}
      read_frame: {send: 0b000 address.4:0, receive: status.7:0 data}
      command_frame: {send: opcode.7:0 data, receive: status.7:0 data}
      frames:
        payload:
          write_frame: {send: address.7:0 data, receive: status.7:0}
          read_frame: {send: address.7:0, receive: status.7:0 data}
  layouts:
    first_byte: {fields: {rx_dr: 6, tx_ds: 5, max_rt: 4, rx_p_no: 3:1, tx_full: 0}}
  registers:
    rf_ch: {address: 0x05, reset: 0x02, fields: {channel: 6:0}}
  buffers:
    rx_payload: {address: 0x61, access: ro, frame: payload}
    tx_payload: {address: 0xA0, access: wo, frame: payload}
  commands:
    nop: {opcode: 0xFF}
    rx_payload_width: {opcode: 0x60, output: {fields: {length: 5:0}}}

scenarios:
  one byte fetches the status:
    - {call: command nop, bus: MOSI FF MISO 2E}
    - {call: status, gives: rx_dr=false tx_ds=true rx_p_no=7}

  registers bring it:
    - {call: write channel=76, bus: MOSI 25 4C MISO 1E}
    - {call: status, gives: max_rt=true}
    - {call: read rf_ch, bus: MOSI 05 MISO 0E 4C, gives: channel=76}
    - {call: status, gives: max_rt=false}

  so do packets:
    - {call: command rx_payload_width, bus: MOSI 60 MISO 42 03, gives: length=3}
    - {call: read_buffer rx_payload, bus: MOSI 61 MISO 42 0A 0B 0C, gives: 0A 0B 0C}
    - {call: status, gives: rx_dr=true rx_p_no=1}
    - {call: write_buffer tx_payload 01..20, bus: MOSI A0 01..20 MISO 0F}
    - {call: status, gives: tx_full=true}
