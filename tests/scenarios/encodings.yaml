# Numbers that are not plain binary, runs, rounding, and a scale that follows a range.
spec: |
  flat: true
  bus: {i2c: {address: 0x61}}
  registers:
    clock: {address: 0, reset: 0, fields: {halted: 7, second: {bits: 6:0, encoding: bcd, range: 0..59}}}
    trim:
      address: 1
      reset: 0
      fields:
        step: {bits: 7:5, encoding: gray}
        drift: {bits: 4:0, encoding: sign_magnitude, scale: {unit: ppm, step: 2.5}}
    buck:
      address: 2
      reset: 0
      fields:
        vout: {bits: 5:0, range: [0..24, 32..56], scale: {unit: V, points: {0: 1.5, 24: 2.1, 32: 2.7, 56: 3.3}}}
    charge: {address: 3, reset: 0, fields: {limit: {bits: 6:0, scale: {unit: V, offset: 3.5, step: 0.01, round: down}}}}
    floor: {address: 4, reset: 0, fields: {least: {bits: 3:0, scale: {unit: V, offset: 3, step: -0.1, round: up}}}}
    motion:
      address: 5
      reset: 0
      fields:
        span: {bits: 7:6, values: {g2: {code: 0, aliases: fine}, g4: 1, other: rest}}
        threshold: {bits: 5:0, scale: {unit: g, by: span, step: {g2: 1/32, g4: 1/16}}}
    port: {address: 6, reset: 0, fields: {pin: {bits: 1:0, count: 3, stride: 3}}}

scenarios:
  bcd:
    - assume_reset
    - {call: update second=47, bus: W 00 47}
    - {call: update second=60, fails: code}
    - {call: read clock, bus: W 00 R B9, gives: second=39 halted=true}
  gray, and sign and magnitude:
    - assume_reset
    - {call: update step=5 drift=-3, bus: W 01 F3}
    - {call: update drift=-37.5ppm, bus: W 01 FF}
    - {call: update drift=-16, fails: code}
    - {call: read trim, bus: W 01 R 95, gives: step=7 drift=-5}
  what lies between two runs is refused:
    - assume_reset
    - {call: update vout=2.4V, fails: code}
    - {call: update vout=2.11V, fails: code}
    - {call: update vout=28, fails: code}
    - {call: update vout=2.1V, bus: W 02 18}
    - {call: update vout=2.7V, bus: W 02 20}
  a limit is rounded down:
    - assume_reset
    - {call: update limit=4.209V, bus: W 03 46}
    - {call: update limit=4.35V, bus: W 03 55}
  a falling scale is rounded up by its quantity:
    - assume_reset
    - {call: update least=2.51V, bus: W 04 04}
    - {call: update least=2.5V, bus: W 04 05}
  the rest and an alias:
    - assume_reset
    - {call: update span=3, bus: W 05 C0}
    - {call: update span=fine, bus: W 05 00}
    - {call: read motion, bus: W 05 R 80, gives: span=2}
  the step follows the field:
    - {call: encode threshold=0.5g, bus: W 05 10}
    - {call: encode threshold=0.5g span=g4, bus: W 05 48}
    - {call: encode threshold=1g, bus: W 05 50}
    - {call: encode threshold=1g span=2, fails: code}
  an array of fields:
    - assume_reset
    - {call: update pin_1=2 pin_2=3, bus: W 06 D0}
