# A late answer together with bursts, pages, and registers that have a frame of their own.
spec: |
  flat: true
  page_select: bank.page
  bus:
    spi:
      write_frame: 0b0 burst address.5:0 data
      read_frame: [0b1 burst address.5:0, {wait: 20us}, {send: "0xFF", receive: pad(8) data}]
      burst_write: true
      burst_read: true
      max_burst: 3
      frames:
        locked: {write_frame: 0x3E address.7:0 data}
  registers:
    bank: {address: 0x30, access: wo, reset: 0, fields: {page: 0}}
    first: {address: 0, page: 0, reset: 0, fields: {a: 7:0}}
    second: {address: 1, page: 0, reset: 0, fields: {b: 7:0}}
    third: {address: 2, page: 0, reset: 0, fields: {c: 7:0}}
    fourth: {address: 3, page: 0, reset: 0, fields: {d: 7:0}}
    plain: {address: 0, page: 1, reset: 0, fields: {high: 7:4, low: 3:0}}
    guarded: {address: 1, page: 1, frame: locked, reset: 0, fields: {e: 7:0}}
    trailing: {address: 2, page: 1, frame: locked, reset: 0, fields: {f: 7:0}}

scenarios:
  the page is selected before the first frame of a read:
    - call: modify low=5
      bus: MOSI 30 01, MOSI 80, wait 20us, MOSI FF MISO xx 70, MOSI 00 75

  load asks for each burst, and none crosses a page or a change of frame:
    - call: load
      bus: |
        MOSI 30 00
        MOSI C0, wait 20us, MOSI FF MISO xx 01 02 03
        MOSI 83, wait 20us, MOSI FF MISO xx 04
        MOSI 30 01
        MOSI 80, wait 20us, MOSI FF MISO xx 56
        MOSI C1, wait 20us, MOSI FF MISO xx 07 08
      gives: a=1 c=3 d=4 high=5 e=7 f=8
    - {call: update low=0 e=9 f=10, bus: "MOSI 00 50, MOSI 3E 01 09 0A"}

  a write is cut at max_burst:
    - assume_reset
    - {call: update a=1 b=2 c=3 d=4, bus: "MOSI 30 00, MOSI 40 01 02 03, MOSI 03 04"}

  after a failed answer the page is selected again:
    - {call: read plain, bus: "MOSI 30 01, MOSI 80, wait 20us, MOSI FF MISO xx 00 fails", fails: bus}
    - {call: read plain, bus: "MOSI 30 01, MOSI 80, wait 20us, MOSI FF MISO xx 12", gives: low=2}
