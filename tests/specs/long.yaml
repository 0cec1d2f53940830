regsmith: 1
device: Long
doc: An invented chip with values of more than 64 bits.
flat: true
byte_order: big
addressing: registers

bus:
  i2c: {address: 0x30, burst_write: true, burst_read: true}

registers:
  session:
    address: 0x10
    width: 96
    reset: 0x80_0000000000000000_00_0005
    fields:
      enable: 95
      key: 87:16
      counter: 15:0
  table:
    address: 0x11
    count: 2
    width: 80
    byte_order: little
    volatile: true
    reset: 0
    fields:
      gain: {bits: 69:58, signed: true}
      apply: {bits: 79, trigger: self_clearing}
  serial: {address: 0x20, width: 2048, access: ro}

commands:
  exchange:
    opcode: 0x44
    input:
      width: 88
      byte_order: little
      fields:
        count: {bits: 7:0, fixed: 10}
        payload: 79:8
        channel: {bits: 87:80, range: 0..5}
    output: {width: 72, fields: {first: 71:64, rest: 63:0}}
