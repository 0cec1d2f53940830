# Each address is one register, whatever its width.
spec: examples/nrf24l01p.yaml

scenarios:
  an address of five bytes goes lowest byte first:
    - assume_reset
    - {call: update tx_addr.address=0xB3B4B5B6F1, bus: MOSI 30 F1 B6 B5 B4 B3}

  the data rate lies in two bits that are apart:
    - assume_reset
    - {call: update rf_dr=kbps250, bus: MOSI 26 26}

  clearing one interrupt leaves the others:
    - call: modify max_rt=true
      bus: MOSI 07 MISO xx 5E, MOSI 27 10

  a packet is fetched by its length:
    - {call: command rx_payload_width, bus: MOSI 60 MISO xx 03, gives: length=3}
    - {call: read_buffer rx_payload, bus: MOSI 61 MISO xx 0A 0B 0C, gives: 0A 0B 0C}

  every transfer brings the status byte:
    - {call: command nop, bus: MOSI FF MISO 2E}
    - {call: status, gives: tx_ds=true rx_p_no=empty}
    - {call: read_buffer rx_payload, bus: MOSI 61 MISO 42 0A, gives: 0A}
    - {call: status, gives: rx_dr=true tx_ds=false rx_p_no=p1}
    - {call: write_buffer tx_payload 01 02, bus: MOSI A0 01 02 MISO 0F}
    - {call: status, gives: tx_full=true}
    - {call: write channel=76, bus: MOSI 25 4C MISO 1E}
    - {call: status, gives: max_rt=true}

  a full packet is one chip select:
    - {call: write_buffer tx_payload 01..20, bus: MOSI A0 01..20}
