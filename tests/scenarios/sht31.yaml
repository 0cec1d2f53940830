# A CRC follows each word. BE EF gives 92 in Sensirion's tests.
spec: |
  addressing: registers
  byte_order: big
  bus:
    i2c:
      address: 0x44
      crc: {width: 8, polynomial: 0x31, init: 0xFF, every: 2}
      read_frame: {send: address.15:0, receive: data crc}
      command_frame: [opcode.15:0 data crc, {receive: data crc}]
  registers:
    state: {address: 0xF32D, width: 16, access: ro, fields: {alert: 15, heating: 13, was_reset: 4}}
  commands:
    measure: {opcode: 0x2400, wait: 15ms, output: {width: 32, fields: {temperature: 31:16, humidity: 15:0}}}
    set_limit: {opcode: 0x611D, input: {width: 16, fields: {limit: 15:0}}}
    soft_reset: {opcode: 0x30A2, wait: 1500us}

scenarios:
  a measurement waits, and each word has its own CRC:
    - call: command measure
      bus: W 24 00, wait 15ms, R 66 67 A2 5E B9 3C
      gives: temperature=0x6667 humidity=0x5EB9

  a wrong CRC of the first word is an error:
    - {call: command measure, bus: "W 24 00, wait 15ms, R 66 67 A3 5E B9 3C", fails: check}

  so is one of the last word:
    - {call: command measure, bus: "W 24 00, wait 15ms, R 66 67 A2 5E B8 3C", fails: check}

  an input has a CRC, and the opcode is not in it:
    - {call: command set_limit limit=0xBEEF, bus: W 61 1D BE EF 92}

  a command without data has no CRC, and waits last:
    - {call: command soft_reset, bus: "W 30 A2, wait 1500us"}

  the wait follows a failed step too:
    - {call: command measure, bus: "W 24 00 fails, wait 15ms", fails: bus}

  a register is checked as well:
    - {call: read state, bus: W F3 2D R 80 10 E1, gives: alert=true heating=false was_reset=true}
