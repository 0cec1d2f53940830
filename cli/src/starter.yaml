# yaml-language-server: $schema=regsmith.schema.json
# Every address, bit and code here is a placeholder: replace them with your datasheet's.
# `regsmith check` finds faults, and `regsmith generate` writes Rust, C and documentation.
regsmith: 1
device: MyChip
doc: What the chip does, in a sentence.
source: The datasheet's title and revision

bus:
  i2c:
    address: 0x48 # 7 bits, without the read/write bit
    max_clock: 400kHz
    # Only if the chip steps to the next address by itself:
    # burst_write: true
    # burst_read: true

registers:
  control:
    address: 0x00
    reset: 0x00 # leave it out if the datasheet gives none
    fields:
      enable: 7
      mode:
        bits: 1:0
        doc: A code that is not listed cannot be written.
        values: {sleep: 0, single: 1, continuous: 2}

  gain:
    address: 0x01
    access: wo
    reset: 0x10
    fields:
      level:
        bits: 4:0
        scale: {unit: dB, step: 1.5, offset: -24}

  threshold_low: {address: 0x02, reset: 0x00}

  status:
    address: 0x03
    access: ro
    fields:
      ready: {bits: 0, doc: A result is waiting.}

# A value that spans registers is one field, its most significant bits first.
fields:
  threshold:
    bits: [gain.7:6, threshold_low.7:0]
