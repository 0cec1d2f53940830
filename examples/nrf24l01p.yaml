# Model-transcribed from published sources; not checked against a real chip.
regsmith: 1
device: NRF24L01P
doc: The nRF24L01+, a 2.4 GHz packet radio.
source: >-
  Nordic's register table as reproduced in Registers.java of jsebtes/java-rf24, and the drivers nRF24/RF24 and
  nRF24/rf24-rs for the opcodes.
flat: true
addressing: registers
byte_order: little

bus:
  spi:
    status: status_byte
    write_frame: {send: 0b001 address.4:0 data, receive: status.7:0}
    read_frame: {send: 0b000 address.4:0, receive: status.7:0 data}
    command_frame: {send: opcode.7:0 data, receive: status.7:0 data}
    frames:
      payload:
        write_frame: {send: address.7:0 data, receive: status.7:0}
        read_frame: {send: address.7:0, receive: status.7:0 data}

enums:
  rx_p_no: {p0: 0, p1: 1, p2: 2, p3: 3, p4: 4, p5: 5, empty: 7}

layouts:
  status_byte:
    doc: The register status, as it comes back while the first byte of a transfer goes out.
    fields:
      rx_dr: 6
      tx_ds: 5
      max_rt: 4
      rx_p_no: {bits: 3:1, values: rx_p_no}
      tx_full: 0
  pipes:
    doc: A flag for each of the six pipes.
    fields:
      reserved: {bits: 7:6, fixed: 0}
      p5: 5
      p4: 4
      p3: 3
      p2: 2
      p1: 1
      p0: 0
  address:
    doc: A radio address. Where setup_aw asks for a shorter one, the low bytes count.
    width: 40
    fields:
      address: 39:0

registers:
  config:
    address: 0x00
    reset: 0x08
    fields:
      mask_rx_dr: {bits: 6, doc: Keeps rx_dr off the IRQ pin.}
      mask_tx_ds: {bits: 5, doc: Keeps tx_ds off the IRQ pin.}
      mask_max_rt: {bits: 4, doc: Keeps max_rt off the IRQ pin.}
      en_crc: {bits: 3, doc: Packets have a CRC. The chip sets this itself while any pipe acknowledges.}
      crco: {bits: 2, values: {one_byte: 0, two_bytes: 1}, doc: The length of the CRC.}
      pwr_up: {bits: 1, doc: The radio is powered.}
      prim_rx: {bits: 0, doc: The radio is a receiver.}

  en_aa: {address: 0x01, reset: 0x3F, layout: pipes, doc: The pipes that acknowledge packets.}
  en_rxaddr: {address: 0x02, reset: 0x03, layout: pipes, doc: The pipes that receive.}

  setup_aw:
    address: 0x03
    reset: 0x03
    fields:
      aw: {bits: 1:0, values: {three_bytes: 1, four_bytes: 2, five_bytes: 3}, doc: The length of addresses.}

  setup_retr:
    address: 0x04
    reset: 0x03
    fields:
      ard: {bits: 7:4, scale: {unit: us, step: 250, offset: 250}, doc: The wait before a retry.}
      arc: {bits: 3:0, doc: The most retries of one packet.}

  rf_ch:
    address: 0x05
    reset: 0x02
    doc: A write also clears plos_cnt.
    fields:
      channel: 6:0

  rf_setup:
    address: 0x06
    reset: 0x0E
    fields:
      cont_wave: {bits: 7, doc: Sends a bare carrier.}
      rf_dr:
        doc: The bit rate on air.
        bits: [5:5, 3:3]
        values: {mbps1: 0b00, mbps2: 0b01, kbps250: 0b10}
      pll_lock: {bits: 4, doc: Forces the PLL's lock signal in tests.}
      rf_pwr: {bits: 2:1, scale: {unit: dBm, step: 6, offset: -18}, doc: The transmitter's power.}
      lna_hcurr: {bits: 0, doc: Without effect here. Drivers that also serve the older nRF24L01 set it.}

  status:
    address: 0x07
    reset: 0x0E
    fields:
      rx_dr: {bits: 6, on_write: clear, doc: A packet has arrived.}
      tx_ds: {bits: 5, on_write: clear, doc: "A packet was sent, and acknowledged if that was asked for."}
      max_rt: {bits: 4, on_write: clear, doc: The retries ran out. Nothing more is sent until this is cleared.}
      rx_p_no:
        doc: The pipe of the oldest packet that waits.
        bits: 3:1
        access: ro
        values: rx_p_no
      tx_full: {bits: 0, access: ro}

  observe_tx:
    address: 0x08
    access: ro
    reset: 0x00
    fields:
      plos_cnt: {bits: 7:4, doc: "Lost packets, counted up to 15."}
      arc_cnt: {bits: 3:0, doc: Retries of the current packet.}

  rpd:
    address: 0x09
    access: ro
    reset: 0x00
    fields:
      power_detected: 0

  rx_addr: {address: 0x0A, layout: address, index: [p0, p1], reset: [0xE7_E7E7_E7E7, 0xC2_C2C2_C2C2]}

  rx_addr_low:
    address: 0x0C
    index: [p2, p3, p4, p5]
    reset: [0xC3, 0xC4, 0xC5, 0xC6]
    doc: These pipes take the rest of their address from pipe 1.
    fields:
      low_byte: 7:0

  tx_addr: {address: 0x10, layout: address, reset: 0xE7_E7E7_E7E7}

  rx_pw:
    address: 0x11
    count: 6
    reset: 0x00
    fields:
      payload_width: {bits: 5:0, range: 0..32, doc: The bytes in each packet; 0 for a pipe that is not used.}

  fifo_status:
    address: 0x17
    access: ro
    reset: 0x11
    fields:
      tx_reuse: {bits: 6, doc: The last packet will be sent again.}
      tx_fifo_full: 5
      tx_empty: 4
      rx_full: 1
      rx_empty: 0

  dynpd: {address: 0x1C, reset: 0x00, layout: pipes, doc: The pipes whose packets carry their own length.}

  feature:
    address: 0x1D
    reset: 0x00
    fields:
      en_dpl: {bits: 2, doc: Packets may carry their own length.}
      en_ack_pay: {bits: 1, doc: Acknowledgements may carry data.}
      en_dyn_ack: {bits: 0, doc: The buffer tx_payload_no_ack works.}

rules:
  - {name: dynamic_p0, when: {dynpd.p0: 1}, require: {en_dpl: 1, en_aa.p0: 1}}
  - {name: dynamic_p1, when: {dynpd.p1: 1}, require: {en_dpl: 1, en_aa.p1: 1}}
  - {name: dynamic_p2, when: {dynpd.p2: 1}, require: {en_dpl: 1, en_aa.p2: 1}}
  - {name: dynamic_p3, when: {dynpd.p3: 1}, require: {en_dpl: 1, en_aa.p3: 1}}
  - {name: dynamic_p4, when: {dynpd.p4: 1}, require: {en_dpl: 1, en_aa.p4: 1}}
  - {name: dynamic_p5, when: {dynpd.p5: 1}, require: {en_dpl: 1, en_aa.p5: 1}}

commands:
  activate:
    doc: Switches the feature register of the older nRF24L01 on or off. Drivers tell the two chips apart by it.
    opcode: 0x50
    input: {fields: {key: {bits: 7:0, fixed: 0x73}}}
  rx_payload_width:
    doc: The length of the oldest packet that waits.
    opcode: 0x60
    output: {fields: {length: 7:0}}
  flush_tx: {opcode: 0xE1}
  flush_rx: {opcode: 0xE2}
  reuse_tx_payload: {opcode: 0xE3}
  nop: {opcode: 0xFF, doc: Only fetches the status byte.}

# Each address is an opcode.
buffers:
  rx_payload: {address: 0x61, access: ro, frame: payload}
  tx_payload: {address: 0xA0, access: wo, frame: payload}
  tx_payload_no_ack: {address: 0xB0, access: wo, frame: payload}
  ack_payload_p0: {address: 0xA8, access: wo, frame: payload}
  ack_payload_p1: {address: 0xA9, access: wo, frame: payload}
  ack_payload_p2: {address: 0xAA, access: wo, frame: payload}
  ack_payload_p3: {address: 0xAB, access: wo, frame: payload}
  ack_payload_p4: {address: 0xAC, access: wo, frame: payload}
  ack_payload_p5: {address: 0xAD, access: wo, frame: payload}
