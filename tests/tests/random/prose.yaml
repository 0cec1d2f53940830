# Prose in every place that takes it. The test fills it in.
regsmith: 1
device: Wordy
<<: &notes {doc: TEXT, source: TEXT, uncertain: TEXT}
flat: true
bus:
  i2c: {address: 9, <<: *notes}
  spi: {<<: *notes, read_flag: 0x80}
layouts:
  shared: {<<: *notes}
registers:
  one:
    <<: *notes
    address: 0
    fields:
      gain: {bits: 1:0, scale: {unit: TEXT, step: 1}, <<: *notes}
      "[mode] <a> `b` *c*": {bits: 2, values: {"<on> [1] \\": {code: 1, <<: *notes}}}
  "two */ \"[x]\" {y}": {address: 1, layout: shared, reset: 0, <<: *notes}
blocks:
  block: {address: 2, index: ["<a>", "[b]"], stride: 1, registers: {inner: {address: 0}}, <<: *notes}
fields:
  split: {bits: [one.7, one.5], <<: *notes}
rules:
  - {name: "<rule> {x} \"y\"", require: {gain: 1}, <<: *notes}
variants:
  "<lite>": {fixed: {"[mode] <a> `b` *c*": "<on> [1] \\"}, <<: *notes}
commands:
  "[go]": {opcode: 9, input: {<<: *notes}, output: {<<: *notes}, <<: *notes}
buffers:
  "<fifo>": {address: 8, <<: *notes}
