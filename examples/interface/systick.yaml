# Model-transcribed from memory; not checked against a real chip.
regsmith: 1
device: SysTick
doc: The system timer of an Arm Cortex-M core.
flat: true
address_bits: 32
byte_order: little

registers:
  csr:
    address: 0xE000E010
    width: 32
    write_last: true
    fields:
      wrapped: {bits: 16, access: ro, on_read: clear, doc: The counter has reached 0.}
      clock: {bits: 2, values: {reference: 0, core: 1}}
      interrupts: 1
      enabled: 0
  rvr: {address: 0xE000E014, width: 32, fields: {reload: 23:0}}
  cvr:
    address: 0xE000E018
    width: 32
    doc: Any write clears it.
    fields:
      current: {bits: 23:0, access: ro}
      clear: {bits: 0, access: wo, trigger: self_clearing}
  calib:
    address: 0xE000E01C
    width: 32
    access: ro
    fields:
      no_reference: 31
      skewed: 30
      ten_ms: {bits: 23:0, doc: "The reload value for 10 ms, or 0 if that is not known."}

rules:
  - {name: running_needs_a_reload, when: {enabled: true}, require: {reload: 1..0xFFFFFF}}
