# With families/demo.yaml and sensor.yaml, this uses the keys of format version 1.
regsmith: 1
device: Demo
extends: families/demo.yaml
remove: [variants.demo_full]
address_bits: 8
addressing: bytes
variants:
  demo_pal: {allow: {standard: [pal, auto]}}
registers:
  window_low: {write_last: true}
  geometry:
    fields:
      shift: {scale: {unit: us, step: 0.15, offset: 0}}
