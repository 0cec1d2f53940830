# A clock counts on between a read and a write, so a register that the caller sets must always be sent.
spec: |
  flat: true
  bus: {i2c: {address: 0x51, burst_write: true, burst_read: true}}
  registers:
    seconds: {address: 0, volatile: true, fields: {halt: 7, second: {bits: 5:0, range: 0..59}}}
    minutes: {address: 1, volatile: true, fields: {minute: {bits: 5:0, range: 0..59}}}
    hours: {address: 2, volatile: true, fields: {summer: 7, hour: {bits: 4:0, range: 0..23}}}
    alarm: {address: 3, fields: {alarm_hour: {bits: 4:0, range: 0..23}}}

scenarios:
  the hour is sent although it equals the last read:
    - {call: load, bus: W 00 R 3B 3B 07 06, gives: hour=7 minute=59 second=59}
    - call: update hour=7 minute=15 second=0
      bus: W 00 R 3B 3B 07, W 00 00 0F 07

  one field that equals the last read is sent:
    - {call: load, bus: W 00 R 3A 3B 07 06}
    - call: update hour=7
      bus: W 00 R 3B 3B 07, W 02 07

  a whole register that equals the last read is sent:
    - {call: load, bus: W 00 R 3A 3B 87 06}
    - stage hours=0x87
    - {call: flush, bus: W 02 87}

  a staged field that equals the last read is sent, once:
    - {call: load, bus: W 00 R 3A 3B 07 06}
    - stage minute=59
    - {call: flush, bus: W 01 3B}
    - flush

  a register that the caller did not set is not sent, not even to fill a burst:
    - {call: load, bus: W 00 R 10 20 07 06}
    - call: update second=0 hour=9
      bus: W 00 R 11 21 07, W 00 00, W 02 09

  an ordinary register that does not change is not sent:
    - {call: load, bus: W 00 R 10 20 07 06}
    - {call: update alarm_hour=6, bus: W 00 R 11 20 07}
    - call: update alarm_hour=8
      bus: W 00 R 12 20 07, W 03 08

  the other bits of the register are those of the latest read:
    - {call: load, bus: W 00 R 10 20 07 06}
    - call: update halt=true
      bus: W 00 R 15 20 07, W 00 95

  a refresh takes over the bits of a pending register that the caller did not set:
    - {call: load, bus: W 00 R 3B 3B 07 06}
    - stage summer=true
    - {call: refresh, bus: W 00 R 00 00 08}
    - {call: flush, bus: W 02 88}

  a refresh keeps a field that was set to the value that it had:
    - {call: load, bus: W 00 R 3B 3B 07 06}
    - stage hour=7
    - {call: refresh, bus: W 00 R 00 00 88}
    - {call: flush, bus: W 02 87}

  a refresh takes nothing of a register that was set whole:
    - {call: load, bus: W 00 R 3B 3B 07 06}
    - stage hours=0x87
    - {call: refresh, bus: W 00 R 00 00 08}
    - {call: flush, bus: W 02 87}

  two fields that are set in turn are both kept:
    - {call: load, bus: W 00 R 3B 3B 07 06}
    - stage hour=7
    - call: update summer=false
      bus: W 00 R 00 00 88, W 02 07

  a field that has been sent belongs to the chip again:
    - {call: load, bus: W 00 R 3B 3B 07 06}
    - call: update hour=9
      bus: W 00 R 3B 3B 07, W 02 09
    - call: update summer=true
      bus: W 00 R 00 00 0A, W 02 8A

  a field that could not be sent is still the caller's:
    - {call: load, bus: W 00 R 3B 3B 07 06}
    - call: update summer=true
      bus: W 00 R 3B 3B 07, W 02 87 fails
      fails: bus
    - call: update alarm_hour=5
      bus: W 00 R 00 00 08, W 02 88 05

  a refused change leaves the register the chip's:
    - {call: load, bus: W 00 R 3B 3B 07 06}
    - {call: stage hour=7 minute=60, fails: code}
    - flush

  load forgets what was set:
    - {call: load, bus: W 00 R 3B 3B 07 06}
    - stage hour=7
    - {call: load, bus: W 00 R 00 00 08 06}
    - flush
    - call: update summer=true
      bus: W 00 R 00 00 09, W 02 89

  restore writes the time that was last read:
    - {call: load, bus: W 00 R 10 20 07 06}
    - {call: refresh, bus: W 00 R 11 20 07}
    - {call: restore, bus: W 00 11 20 07 06}
