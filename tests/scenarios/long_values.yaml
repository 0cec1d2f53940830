# Values of more than 64 bits, on a plain bus.
spec: |
  flat: true
  byte_order: big
  bus: {i2c: {address: 0x30, burst_write: true, burst_read: true}}
  registers:
    secret: {address: 0x00, width: 80, reset: 0}
    setup: {address: 0x0A, width: 96, reset: 0, fields: {head: 95:84, middle: 67:60, tail: 0}}
  commands:
    measure: {opcode: 0x80, output: {width: 72, fields: {first: 71:56, final_byte: 7:0}}}

scenarios:
  a register with no fields is a byte string:
    - {call: write secret=0x0102030405060708090A, bus: W 00 01..0A}
    - {call: read secret, bus: W 00 R 11..1A, gives: secret=0x1112131415161718191A}

  modify keeps every other byte:
    - call: modify middle=0xAB
      bus: W 0A R 11 22 33 44 55 66 77 88 99 AA BB CC, W 0A 11 22 33 4A B5 66 77 88 99 AA BB CC
      finds: unused_bits

  a shadow joins long registers into one burst:
    - assume_reset
    - call: update secret=0x0102030405060708090A head=0xFED tail=true
      bus: W 00 01..0A FE D0 00*9 01
    - {call: load, bus: W 00 R 00*10 12 30 00*10, gives: head=0x123 tail=false}

  a command's output may be long:
    - {call: command measure, bus: W 80 R 01..09, gives: first=0x0102 final_byte=9, finds: unused_bits}
