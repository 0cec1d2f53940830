# MAC and MII registers are read with a dummy byte. The bank shares ECON1 with other bits, so it is set with
# the bit commands, or by an interface.
spec: |
  flat: true
  bus:
    spi:
      write_frame: 0b010 address.4:0 data
      read_frame: {send: 0b000 address.4:0, receive: pad(8) data}
      frames:
        mac: {read_frame: {send: 0b000 address.4:0, receive: pad(16) data}}
  registers:
    macon1: {address: 0x00, frame: mac, reset: 0, fields: {tx_pause: 3, rx_pause: 2, receives: 0}}
    mistat: {address: 0x0A, frame: mac, access: ro, fields: {busy: 0}}
    micmd: {address: 0x12, frame: mac, reset: 0, fields: {phy_read: 0}}
    miregadr: {address: 0x14, frame: mac, reset: 0, fields: {phy_address: 4:0}}
    mirdl: {address: 0x18, frame: mac, access: ro, fields: {phy_low: 7:0}}
    mirdh: {address: 0x19, frame: mac, access: ro, fields: {phy_high: 7:0}}
    econ1: {address: 0x1F, reset: 0, fields: {rx_enable: 2, bank: 1:0}}
  commands:
    set_econ1: {opcode: 0x9F, input: {fields: {to_set: 7:0}}}
    clear_econ1: {opcode: 0xBF, input: {fields: {to_clear: 7:0}}}

scenarios:
  the bank is changed, and the other bits are kept:
    - {call: modify bank=2, bus: "MOSI 1F 00 MISO xx 04, MOSI 5F 06"}

  the bit commands do the same:
    - {call: command clear_econ1 to_clear=3, bus: MOSI BF 03}
    - {call: command set_econ1 to_set=2, bus: MOSI 9F 02}

  a MAC register has a dummy byte:
    - {call: read macon1, bus: MOSI 00 00 00 MISO xx xx 0D, gives: tx_pause=true rx_pause=true receives=true}

  a PHY register is read through the MII registers:
    - {call: write phy_address=2, bus: MOSI 54 02}
    - {call: write phy_read=true, bus: MOSI 52 01}
    - {call: read mistat, bus: MOSI 0A 00 00 MISO xx xx 00, gives: busy=false}
    - {call: write phy_read=false, bus: MOSI 52 00}
    - {call: read mirdl, bus: MOSI 18 00 00 MISO xx xx 83, gives: phy_low=0x83}
    - {call: read mirdh, bus: MOSI 19 00 00 MISO xx xx 00, gives: phy_high=0}

  an interface sees no frames:
    - open interface
    - {call: modify receives=true, bus: "READ 0x00 0C, WRITE 0x00 0D"}
