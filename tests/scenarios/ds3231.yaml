# The bytes of the time are those of the tests in eldruin/ds323x-rs, for 23:59:58 on 13 August 2018.
spec: examples/ds3231.yaml

scenarios:
  the time is read and set in one burst each:
    - call: load
      bus: W 00 R 00 00 00 01 01 01 00 00*7 1C 88 00 19 40
      gives: date=1 stopped=true temperature=101
    - call: update second=58 minute=59 hour_24=23 weekday=2 date=13 month=8 year=18
      bus: W 00 R 01 00 00 01 01 01 00, W 00 58 59 23 02 13 08 18

  both forms of the hour:
    - {call: read hours, bus: W 02 R 21, gives: hour_24=21}
    - {call: read hours, bus: W 02 R 72, gives: hour_12=12 pm=true}
    - {call: write twelve_hour=true hour_12=12, bus: W 02 52}
    - {call: write hour_24=24, fails: code}

  the month keeps the century:
    - {call: modify month=12, bus: "W 05 R 82, W 05 92"}

  one alarm is cleared, and the other is spared:
    - {call: write clock_out=true fired_1=false, bus: W 0F 8A}

  modify keeps the setting beside them:
    - {call: modify fired_1=false, bus: "W 0F R 09, W 0F 8A"}

  a measurement:
    - {call: load, bus: W 00 R 00 00 00 01 01 01 00 00*7 1C 88 00 19 40}
    - call: procedure measure_temperature
      bus: |
        W 0F R 8C, wait 10ms, W 0F R 88
        W 00 R 01 00 00 01 01 01 00, W 0E 3C
        W 0E R 3C, wait 10ms, W 0E R 1C
