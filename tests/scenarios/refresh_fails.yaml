# The error of an update says whether its change was kept.
spec: |
  flat: true
  bus: {i2c: {address: 0x3C, burst_write: true, burst_read: true}}
  registers:
    drive: {address: 0x01, reset: 0x02, fields: {current: {bits: 4:0, range: 0..20}}}
    timer:
      address: 0x06
      reset: 0x80
      volatile: true
      fields: {keep_set: {bits: 7, fixed: 1}, boost: 6, remaining: 5:0}
  variants:
    plain: {fixed: {boost: false}}

scenarios:
  a change of an ordinary register stays pending:
    - assume_reset
    - {call: update current=12, bus: W 06 R xx fails, fails: bus}
    - {call: flush, bus: W 01 0C}

  a change of a volatile register is dropped:
    - assume_reset
    - {call: update remaining=30, bus: W 06 R xx fails, fails: dropped}
    - flush
    - call: update remaining=30
      bus: W 06 R C4, W 06 DE

  it is dropped even if it equals what the shadow has:
    - assume_reset
    - {call: update remaining=0, bus: W 06 R xx fails, fails: dropped}
    - flush

  a change of both is dropped whole:
    - assume_reset
    - {call: update current=12 remaining=30, bus: W 06 R xx fails, fails: dropped}
    - flush

  what was staged before is kept:
    - assume_reset
    - stage remaining=9
    - {call: update boost=true, bus: W 06 R xx fails, fails: dropped}
    - {call: update current=12, bus: W 06 R xx fails, fails: bus}
    - call: flush
      bus: W 01 0C, W 06 89

  a forbidden change is refused, and not promised for later:
    - assume_reset
    - {call: update current=21, bus: W 06 R xx fails, fails: code}
    - flush

  a refresh that finds a wrong fixed bit has it mended:
    - assume_reset
    - {call: refresh, bus: W 06 R 05, finds: forbidden_code}
    - {call: flush, bus: W 06 85}
    - flush

  an update of another register mends it too:
    - assume_reset
    - call: update current=3
      bus: W 06 R 45, W 01 03, W 06 C5
      finds: forbidden_code

  the mend goes out with the latest count:
    - assume_reset
    - {call: refresh, bus: W 06 R 05, finds: forbidden_code}
    - call: update current=3
      bus: W 06 R 04, W 01 03, W 06 84
      finds: forbidden_code

  a refresh that finds a wrong forced bit has it mended:
    - open variant=plain
    - assume_reset
    - {call: refresh, bus: W 06 R C5, finds: forbidden_code}
    - {call: flush, bus: W 06 85}

  a refresh that finds all in order leaves nothing to send:
    - assume_reset
    - {call: refresh, bus: W 06 R C5}
    - flush
