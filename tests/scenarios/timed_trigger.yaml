# A sensor that takes no write for 2 ms after its reset, and 100 us after a copy.
spec: |
  flat: true
  bus: {spi: {read_flag: 0x80, address_mask: 0x7F, burst_write: true}}
  registers:
    reboot: {address: 0xE0, access: wo, reset: 0, fields: {word: {bits: 7:0, trigger: self_clearing, resets: true, wait: 2ms, values: {idle: 0, go: 0xB6}}}}
    action: {address: 0xF4, reset: 0, fields: {copy: {bits: 0, trigger: self_clearing, wait: 100us}, rate: 7:5}}
    config: {address: 0xF5, reset: 0, fields: {filter: 4:2}}

scenarios:
  nothing is sent until the chip has restarted:
    - assume_reset
    - {call: update word=go filter=4, bus: "MOSI 60 B6, wait 2ms, MOSI 74 00 10"}
  a burst ends where a wait begins:
    - assume_reset
    - {call: update rate=1 filter=1, bus: MOSI 74 20 04}
    - {call: update copy=true filter=2, bus: "MOSI 74 21, wait 100us, MOSI 75 08"}
  the time passes after a failure too:
    - {call: write word=go, bus: "MOSI 60 B6 fails, wait 2ms", fails: dropped}
  behind an interface:
    - open interface
    - {call: write copy=true, bus: "WRITE 0xF4 01, wait 100us"}
