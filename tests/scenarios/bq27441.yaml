# Sub-commands are frames. The data memory lies behind a window with a checksum, so it takes an interface.
spec: |
  flat: true
  addressing: registers
  byte_order: little
  bus:
    i2c:
      address: 0x55
      write_frame: address.7:0 data
      read_frame: [address.7:0, {receive: data}]
      command_frame: 0x00 opcode.7:0 opcode.15:8
      frames:
        query: {command_frame: [0x00 opcode.7:0 opcode.15:8, "0x00", {receive: data}]}
  registers:
    flags: {address: 0x06, width: 16, access: ro, fields: {configuring: 4}}
    class: {address: 0x3E, access: wo, fields: {class_id: 7:0}}
    block: {address: 0x3F, access: wo, fields: {block_number: 7:0}}
    window: {address: 0x4A, width: 16, byte_order: big, access: wo, fields: {capacity: 15:0}}
    checksum: {address: 0x60, access: wo, fields: {sum: 7:0}}
    block_control: {address: 0x61, access: wo, fields: {mode: 7:0}}
  commands:
    device_type: {opcode: 0x0001, frame: query, output: {width: 16, fields: {part: 15:0}}}
    unseal: {opcode: 0x8000}
    configure: {opcode: 0x0013}

scenarios:
  a sub-command's answer is read from where it was written:
    - {call: command device_type, bus: "W 00 01 00, W 00, R 21 04", gives: part=0x0421}

  the chip is unsealed and enters its configuration:
    - {call: command unseal, bus: W 00 00 80}
    - {call: command unseal, bus: W 00 00 80}
    - {call: command configure, bus: W 00 13 00}
    - {call: read flags, bus: "W 06, R 10 00", gives: configuring=true}

  the window is opened and closed by plain writes:
    - {call: write mode=0, bus: W 61 00}
    - {call: write class_id=82, bus: W 3E 52}
    - {call: write block_number=0, bus: W 3F 00}
    - {call: write sum=0x4B, bus: W 60 4B}

  an interface gets the capacity in its own byte order:
    - open interface
    - {call: command device_type, bus: COMMAND 0x01 -> 21 04, gives: part=0x0421}
    - {call: write capacity=1200, bus: WRITE 0x4A 04 B0}
