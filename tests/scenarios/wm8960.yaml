# Seven address bits and nine data bits share two bytes. Nothing can be read.
spec: |
  flat: true
  addressing: registers
  byte_order: big
  bus: {i2c: {address: 0x1A, write_frame: address.6:0 data.8:0}}
  registers:
    power1: {address: 0x19, width: 9, access: wo, reset: 0, fields: {vmid: 8:7, vref: 6}}
    power2: {address: 0x1A, width: 9, access: wo, reset: 0, fields: {dac_left: 8, pll: 0}}

scenarios:
  the ninth bit goes with the address:
    - {call: write vmid=1 vref=true, bus: W 32 C0}
    - {call: write vmid=3 vref=true, bus: W 33 C0}

  each register has a transaction of its own:
    - {call: update vmid=1 vref=true dac_left=true, bus: "W 32 C0, W 35 00"}

  a shadow sends what changed:
    - assume_reset
    - {call: update vmid=3 vref=true, bus: W 33 C0}
    - {call: update pll=true, bus: W 34 01}
