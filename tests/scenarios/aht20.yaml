# One CRC covers six bytes.
spec: |
  byte_order: big
  bus:
    i2c:
      address: 0x38
      crc: {width: 8, polynomial: 0x31, init: 0xFF}
      command_frame: [opcode.7:0 0x3300, {receive: data crc}]
  commands:
    measure:
      opcode: 0xAC
      wait: 80ms
      output: {width: 48, fields: {busy: 47, humidity: 39:20, temperature: 19:0}}

scenarios:
  the answer comes after the wait:
    - call: command measure
      bus: W AC 33 00, wait 80ms, R 1C 80 00 06 66 66 5C
      gives: busy=false humidity=0x80000 temperature=0x66666
      finds: unused_bits

  a wrong bit anywhere is an error:
    - {call: command measure, bus: "W AC 33 00, wait 80ms, R 1D 80 00 06 66 66 5C", fails: check}
