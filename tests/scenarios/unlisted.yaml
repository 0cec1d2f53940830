# The chip may hold a code that the spec does not list. Nothing ever writes it.
spec: |
  flat: true
  bus: {i2c: {address: 0x1D, burst_write: true, burst_read: true}}
  registers:
    left: {address: 0, reset: 0, fields: {left_gain: 5:0}}
    route: {address: 1, reset: 0, fields: {muted: 7, input: {bits: 2:0, values: {line: 0, mic: 1, tuner: 4}}}}
    right: {address: 2, reset: 0, fields: {right_gain: 5:0}}
    tone: {address: 3, reset: 0, fields: {bass: {bits: 3:0, range: 0..12}}}
    system: {address: 4, reset: 0, fields: {standby: 1}}
    restart: {address: 5, reset: 0, fields: {now: {bits: 0, trigger: self_clearing, resets: true}}}

scenarios:
  a burst bridges a register with a listed code:
    - {call: load, bus: W 00 R 10 04 10 00 00 00, gives: input=tuner}
    - {call: update left_gain=1 right_gain=2, bus: W 00 01 04 02}

  a burst does not bridge an unlisted code:
    - {call: load, bus: W 00 R 10 06 10 00 00 00, gives: input=6, finds: forbidden_code}
    - call: update left_gain=1 right_gain=2
      bus: W 00 01, W 02 02

  a burst does not bridge a number outside its range:
    - {call: load, bus: W 00 R 10 00 10 0F 00 00, gives: bass=15}
    - call: update right_gain=2 standby=true
      bus: W 02 02, W 04 02

  its register cannot be changed until the field is mended:
    - {call: load, bus: W 00 R 10 06 10 00 00 00, finds: forbidden_code}
    - {call: update muted=true, fails: code}
    - flush
    - {call: update muted=true input=mic, bus: W 01 81}
    - {call: update left_gain=1 right_gain=2, bus: W 00 01 81 02}

  a reset is refused, since the code would be written after it:
    - {call: load, bus: W 00 R 10 06 10 00 00 00, finds: forbidden_code}
    - {call: update now=true left_gain=1, fails: code}
    - flush
    - {call: update right_gain=2, bus: W 02 02}

  a reset is taken together with the mend:
    - {call: load, bus: W 00 R 10 06 10 00 00 00, finds: forbidden_code}
    - call: update now=true input=mic
      bus: W 05 01, W 00 10 01 10 00 00

  a refused restore changes nothing:
    - {call: load, bus: W 00 R 10 06 10 00 00 00, finds: forbidden_code}
    - stage standby=true
    - {call: restore, fails: code}
    - {call: flush, bus: W 04 02}
    - {call: update left_gain=1, bus: W 00 01}

  direct access neither writes it nor writes it back:
    - {call: write route=0x06, fails: code}
    - {call: modify muted=true, bus: W 01 R 06, fails: code, finds: forbidden_code}
    - call: modify input=line
      bus: W 01 R 86, W 01 80
      finds: forbidden_code

  encode does not write it back either:
    - {call: capture, bus: W 01 R 06, gives: input=6, finds: forbidden_code}
    - {call: encode muted=true, fails: code}
    - {call: encode left_gain=1, bus: W 00 01}
