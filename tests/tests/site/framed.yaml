# An invented chip whose frames give the planner choices, with a different check value on each bus.
regsmith: 1
device: Framed
flat: true
byte_order: little

bus:
  i2c:
    address: [0x5A, 0x5B]
    crc: {width: 16, polynomial: 0x1021, init: 0xFFFF, reflect: true, xor: 0xFFFF, byte_order: little, covers: step}
    write_frame: [address.31:0 data crc, {wait: 250us}]
    read_frame: {send: address.31:0, receive: data crc}
    burst_write: true
    burst_read: true
    max_burst: 7
    frames:
      packed: {write_frame: 0xF address.7:0 data.11:0 crc, read_frame: {send: 0xE address.7:0 pad(4), receive: pad(4) data.11:0 crc}}
  spi:
    crc: {width: 8, polynomial: 0x31, init: 0xFF, every: 2}
    write_frame: 0b0 burst pad(6) address.31:0 data crc
    read_frame: {send: 0b1 burst pad(6) address.31:0, receive: pad(40) data crc}
    burst_write: true
    burst_read: true
    frames:
      packed: {write_frame: 0x2 address.7:0 data.11:0, read_frame: {send: 0xA address.7:0, receive: pad(12) data.11:0}}

registers:
  trim: {address: 0x10, width: 12, frame: packed, reset: 0x800, fields: {coarse: 11:6, fine: 5:0}}
  tap: {address: 0xFFFFFF00, count: 16, reset: 0x11, fields: {weight: 7:0}}
  limit: {address: 0xFFFFFF10, width: 24, reset: 0, fields: {limit: 23:0}}
  bias: {address: 0xFFFFFF13, count: 4, width: 16, reset: 0, fields: {level: 15:0}}

buffers:
  samples: {address: 0x80000000, size: 4096}
