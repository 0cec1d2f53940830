# An address counter that wraps every 8 bytes in writes, and every 16 in reads.
spec: |
  bus: {i2c: {address: 0x50, burst_write: true, burst_read: true, write_wrap: 8, read_wrap: 16}}
  registers:
    cell: {address: 0x06, count: 12, reset: 0xFF}
  buffers:
    store: {address: 0x40, size: 64}
    pipe: {address: 0x37}

scenarios:
  a written burst ends at the wrap:
    - assume_reset
    - {call: update cell_0=1 cell_1=2 cell_2=3 cell_3=4, bus: "W 06 01 02, W 08 03 04"}
  a read ends at its own wrap:
    - {call: read_all, bus: "W 06 R 01..0A, W 10 R 0B 0C", gives: cell_9=10 cell_10=11}
  a memory is cut at each wrap:
    - {call: write_buffer store@5 01..0C, bus: "W 45 01 02 03, W 48 04..0B, W 50 0C"}
    - {call: read_buffer store@14, bus: "W 4E R 01 02, W 50 R 03", gives: 01 02 03}
  a FIFO is not:
    - {call: write_buffer pipe 01..0A, bus: W 37 01..0A}
