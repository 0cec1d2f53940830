regsmith: 1
device: Scales
doc: Linear scales of the kinds that chips commonly have.
flat: true
byte_order: big
registers:
  charge:
    address: 0
    fields:
      limit: {bits: 6:0, scale: {unit: V, offset: 3.5, step: 0.01, round: down}}
  rail:
    address: 1
    fields:
      output: {bits: 7:0, scale: {unit: V, offset: 0.6, step: 12.5mV}}
  warmth:
    address: 2
    width: 16
    fields:
      temperature: {bits: 15:4, signed: true, scale: {unit: °C, step: 1/16}}
  motion:
    address: 4
    width: 16
    fields:
      acceleration: {bits: 15:0, signed: true, scale: {unit: g, step: 1/16384}}
