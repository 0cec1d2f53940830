# A command's wait gives frames to a chip that has none of its own. Its reads are still one reply.
spec: |
  flat: true
  bus: {i2c: {address: 0x60, read: reply, burst_write: true}}
  registers:
    tuning: {address: 0, access: wo, reset: 0, fields: {channel: 7:0}}
    sound: {address: 1, access: wo, reset: 0, fields: {volume: 7:0}}
    flags: {address: 0, access: ro, fields: {locked: 7}}
    signal: {address: 1, access: ro, fields: {strength: 7:0}}
  commands:
    seek: {opcode: 0x80, wait: 40ms}

scenarios:
  the reply has no sub-address:
    - {call: read_all, bus: R 80 2A, gives: locked=true strength=42}
    - {call: read flags, bus: R 00, gives: locked=false}

  writes are as on a plain chip:
    - {call: update channel=3 volume=4, bus: W 00 03 04}
    - {call: command seek, bus: "W 80, wait 40ms"}

  an interface reads each register by its address:
    - open interface
    - {call: read_all, bus: "READ 0x00 80, READ 0x01 2A", gives: locked=true strength=42}
