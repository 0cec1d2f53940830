# The SHT31's CRC, and a wait within each read.
spec: |
  byte_order: big
  bus:
    i2c:
      address: 0x62
      crc: {width: 8, polynomial: 0x31, init: 0xFF, every: 2}
      write_frame: [address.15:0 data crc, {wait: 1ms}]
      read_frame: [address.15:0, {wait: 1ms}, {receive: data crc}]
      command_frame: [opcode.15:0 data crc, {wait: 1ms}, {receive: data crc}]
  addressing: registers
  registers:
    offset: {address: 0x241D, width: 16, access: wo, reset: 0x05DA, fields: {ticks: 15:0}}
    measurement: {address: 0xEC05, width: 48, access: ro, fields: {co2: 47:32, temperature: 31:16, humidity: 15:0}}
  commands:
    stop: {opcode: 0x3F86, wait: 500ms}
    recalibrate:
      opcode: 0x362F
      wait: 400ms
      input: {width: 16, fields: {target: 15:0}}
      output: {width: 16, fields: {correction: 15:0}}

scenarios:
  three words come after a wait:
    - call: read measurement
      bus: W EC 05, wait 1ms, R 01 F4 33 66 67 A2 5E B9 3C
      gives: co2=500 temperature=0x6667 humidity=0x5EB9

  a wrong CRC is an error:
    - {call: read measurement, bus: "W EC 05, wait 1ms, R 01 F4 7B 66 67 A2 5E B9 3C", fails: check}

  a write waits last:
    - {call: write ticks=0x07E6, bus: "W 24 1D 07 E6 48, wait 1ms"}

  so does a shadow's:
    - assume_reset
    - {call: update ticks=0x07E6, bus: "W 24 1D 07 E6 48, wait 1ms"}

  a command's wait replaces the frame's:
    - {call: command stop, bus: "W 3F 86, wait 500ms"}
    - call: command recalibrate target=400
      bus: W 36 2F 01 90 4C, wait 400ms, R 80 10 E1
      gives: correction=0x8010
