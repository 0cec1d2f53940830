# A spec with no bus keeps its shadow, its rules and its pages behind a user's interface.
spec: |
  flat: true
  address_bits: 32
  byte_order: little
  page_select: bank.page
  registers:
    bank: {address: 0x40010000, access: wo, reset: 0, fields: {page: 0}}
    control:
      address: 0x40010004
      width: 32
      page: 0
      reset: 0
      fields: {start: {bits: 31, trigger: rising_edge}, fast: 1, enabled: 0}
    divider: {address: 0x40010008, width: 16, page: 0, reset: 1, write_before: control, fields: {ratio: {bits: 15:0, range: 1..1000}}}
    counter: {address: 0x40010004, page: 1, reset: 0, volatile: true, fields: {halted: 7, ticks: 6:0}}
  buffers:
    table: {address: 0x40011000, size: 16}
  rules:
    - {name: fast_needs_enabled, when: {fast: true}, require: {enabled: true}}

scenarios:
  each register is a call of its own, in the spec's order:
    - open interface
    - call: load
      bus: |
        WRITE 0x40010000 00, READ 0x40010004 01 00 00 00, READ 0x40010008 02 01
        WRITE 0x40010000 01, READ 0x40010004 05
      gives: enabled=true ratio=0x102 ticks=5
    - call: update fast=true ratio=3
      bus: READ 0x40010004 06, WRITE 0x40010000 00, WRITE 0x40010008 03 00, WRITE 0x40010004 03 00 00 00

  rules and ranges hold:
    - open interface
    - assume_reset
    - {call: stage fast=true, fails: rule}
    - {call: stage ratio=0, fails: code}
    - flush

  a rising edge is two writes:
    - open interface
    - call: write start=true
      bus: WRITE 0x40010000 00, WRITE 0x40010004 00 00 00 00, WRITE 0x40010004 00 00 00 80

  after an error the page is selected again, and the register is sent again:
    - open interface
    - assume_reset
    - stage ratio=9
    - {call: flush, bus: "WRITE 0x40010000 00, WRITE 0x40010008 09 00 fails", fails: bus}
    - {call: flush, bus: "WRITE 0x40010000 00, WRITE 0x40010008 09 00"}

  a memory's offset is added to its address:
    - open interface
    - {call: write_buffer table@14 01 02, bus: WRITE 0x4001100E 01 02}
    - {call: read_buffer table@3, bus: READ 0x40011003 07, gives: "07"}
    - {call: write_buffer table@15 01 02, fails: length}
