# An invented chip whose frames start alike.
regsmith: 1
device: Alike
flat: true
byte_order: big
addressing: registers

bus:
  i2c:
    address: 0x20
    write_frame: [0xA1 address.7:0, 0xA2 data]
    read_frame: [0xA1 address.7:0, {send: 0xA3, receive: data}]
    command_frame: [0xB0, 0xB1 opcode.7:0 data, {receive: data}]
    frames:
      bare: {command_frame: [opcode.7:0, {receive: data}]}
      confirmed: {command_frame: [opcode.7:0, 0x55 data]}
      asked: {command_frame: [opcode.7:0, {send: 0x56, receive: data}]}

registers:
  mode: {address: 5, reset: 0x11}

commands:
  start: {opcode: 1}
  tune: {opcode: 2, input: {width: 16, fields: {channel: 15:0}}}
  measure: {opcode: 3, output: {fields: {level: 7:0}}}
  lock: {opcode: 6, frame: bare}
  erase: {opcode: 6, frame: confirmed, input: {fields: {sector: 7:0}}}
  count: {opcode: 6, frame: asked, output: {fields: {erased: 7:0}}}
