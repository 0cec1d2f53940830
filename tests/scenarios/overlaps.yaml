# The FIFO of a LIS3DH, at the address of its output registers.
spec: |
  byte_order: little
  bus: {i2c: {address: 0x18, burst_read: true, burst_flag: 0x80}}
  registers:
    x: {address: 0x28, width: 16, access: ro}
    y: {address: 0x2A, width: 16, access: ro}
    y_coarse: {address: 0x2B, access: ro, overlaps: true}
  buffers:
    samples: {address: 0x28, access: ro, burst: true, overlaps: true}

scenarios:
  a read of everything takes each address once:
    - {call: read_all, bus: W A8 R 01 02 03 04, gives: x=0x0201 y=0x0403}
  the others are read by name:
    - {call: read y_coarse, bus: W 2B R 04, gives: y_coarse=4}
    - {call: read_buffer samples, bus: W A8 R 01..0C, gives: 01..0C}
