# An invented chip with frames: a CRC, a status, a late answer, waits and a memory.
regsmith: 1
device: Recorder
doc: A data logger.
flat: true
byte_order: big

bus:
  i2c:
    address: 0x52
    crc: {width: 8, polynomial: 0x07, covers: step}
    write_frame: address.15:0 data crc
    read_frame: {send: address.15:0, receive: data crc}
    command_frame: [0xFF opcode.7:0 data crc, {receive: data crc}]
    burst_write: true
    burst_read: true
  spi:
    status: health
    crc: {width: 8, polynomial: 0x07, covers: line}
    write_frame: {send: 0b00 address.13:0 data crc, receive: status.7:0}
    read_frame:
      - 0b01 address.13:0 crc
      - {wait: 10us}
      - {send: "0xFF", receive: status.7:0 data crc}
    command_frame: [0x80 opcode.7:0 data crc, {receive: data crc}]
    burst_write: true
    burst_read: true

layouts:
  health:
    fields:
      full: 1
      busy: 0

registers:
  state: {address: 0x00, access: ro, reset: 0, layout: health}
  control:
    address: 0x01
    reset: 0x00
    fields:
      running: 7
      channel: 1:0
  interval:
    address: 0x02
    width: 16
    reset: 60
    fields:
      seconds: 15:0

commands:
  erase: {opcode: 0x01, wait: 25ms, resets: true}
  sample:
    opcode: 0x02
    wait: 2ms
    input: {fields: {source: 1:0}}
    output: {width: 16, fields: {level: 15:0}}

buffers:
  records: {address: 0x1000, size: 0x1000}
