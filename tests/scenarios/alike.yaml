spec: tests/specs/alike.yaml

scenarios:
  a write and a read start alike:
    - {call: read mode, bus: "W A1 05, W A3 R 09", gives: mode=9}
    - {call: write mode=7, bus: "W A1 05, W A2 07"}

  commands of any size share a first step:
    - {call: command tune channel=0x1234, bus: "W B0, W B1 02 12 34"}
    - {call: command measure, bus: "W B0, W B1 03, R 2A", gives: level=42}
    - {call: command start, bus: "W B0, W B1 01"}

  one command is the start of others:
    - {call: command lock, bus: W 06}
    - {call: command erase sector=3, bus: "W 06, W 55 03"}
    - {call: command lock, bus: W 06}
    - {call: command count, bus: "W 06, W 56 R 01", gives: erased=1}
    - {call: command lock, bus: W 06}
