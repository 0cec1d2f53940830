# The status ends within a byte, while the data goes on.
spec: |
  flat: true
  byte_order: big
  addressing: registers
  bus:
    spi:
      status: flags
      write_frame: {send: address.7:0 data, receive: pad(16) status.3:0}
  layouts:
    flags: {fields: {state: 3:0}}
  registers:
    level: {address: 1, width: 24, access: wo, reset: 0, fields: {code: 23:0}}

scenarios:
  the data gives the step its length:
    - {call: write code=0x123456, bus: MOSI 01 12 34 56 MISO FF FF 9F FF}
    - {call: status, gives: state=9}
