spec: |
  flat: true
  bus: {i2c: {address: 0x20}}
  page_select: bank.page
  registers:
    bank: {address: 0x73, reset: 0, fields: {page: 4}}
    gain: {address: 0x50, page: 1, reset: 0}

scenarios:
  a capture shows the page register's other bits:
    - {call: capture, bus: W 73 03, finds: unused_bits}
    - {call: encode gain=9, bus: "W 73 13, W 50 09", finds: unused_bits}
