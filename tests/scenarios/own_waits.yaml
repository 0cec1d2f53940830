spec: |
  bus:
    i2c:
      address: 0x40
      command_frame: ["0x35", {wait: 240us}, opcode.7:0, {wait: 1ms}, {receive: data}, {wait: 30ms}]
      frames:
        awake: {command_frame: [opcode.7:0, {wait: 1ms}, {receive: data}, {wait: 30ms}]}
        woken: {command_frame: ["0x35", {wait: 240us}, {send: opcode.7:0, receive: data}]}
  commands:
    measure: {opcode: 0x78, wait: 13ms, output: {fields: {level: 7:0}}}
    halt: {opcode: 0x01, wait: 2ms, frame: awake}
    take: {opcode: 0x02, wait: 9ms, frame: woken, output: {fields: {taken: 7:0}}}

scenarios:
  a command's wait replaces only the one after its opcode:
    - {call: command measure, bus: "W 35, wait 240us, W 78, wait 13ms, R 07, wait 30ms", gives: level=7}
    - {call: command halt, bus: "W 01, wait 32ms"}

  it never comes before its opcode:
    - {call: command take, bus: "W 35, wait 240us, W 02 R 07, wait 9ms", gives: taken=7}
