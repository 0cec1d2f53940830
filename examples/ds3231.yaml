# Model-transcribed from published sources; not checked against a real chip.
regsmith: 1
device: DS3231
doc: Real-time clock with two alarms, and a crystal that is compensated for temperature.
source: >-
  The tests of eldruin/ds323x-rs and the headers of several drivers. The reset values, the scales and
  the codes of the square wave are from memory.
flat: true
byte_order: big

bus:
  i2c:
    address: 0x68
    max_clock: 400kHz
    burst_write: true
    burst_read: true
    write_wrap: 0x13
    read_wrap: 0x13

registers:
  seconds: {address: 0x00, volatile: true, fields: {second: {bits: 6:0, encoding: bcd, range: 0..59}}}
  minutes: {address: 0x01, volatile: true, fields: {minute: {bits: 6:0, encoding: bcd, range: 0..59}}}
  hours:
    address: 0x02
    volatile: true
    fields:
      twelve_hour: {bits: 6, doc: Set the hour again whenever you change this.}
      pm: {bits: 5, when: {twelve_hour: true}}
      hour_12: {bits: 4:0, encoding: bcd, range: 1..12, when: {twelve_hour: true}}
      hour_24: {bits: 5:0, encoding: bcd, range: 0..23, when: {twelve_hour: false}}
  weekdays: {address: 0x03, volatile: true, fields: {weekday: {bits: 2:0, range: 1..7}}}
  dates: {address: 0x04, volatile: true, fields: {date: {bits: 5:0, encoding: bcd, range: 1..31}}}
  months:
    address: 0x05
    volatile: true
    fields:
      century: {bits: 7, doc: It changes when the year passes 99.}
      month: {bits: 4:0, encoding: bcd, range: 1..12}
  years: {address: 0x06, volatile: true, fields: {year: {bits: 7:0, encoding: bcd}}}

  # Only the first alarm has seconds. Its other registers, and the second alarm's, are the block below.
  alarm_seconds:
    address: 0x07
    fields:
      any_second: {bits: 7, doc: The first alarm does not compare the second.}
      at_second: {bits: 6:0, encoding: bcd, range: 0..59}

  control:
    address: 0x0E
    reset: 0x1C
    fields:
      stop_on_battery: {bits: 7, doc: The oscillator stops while the battery is the supply.}
      wave_on_battery: {bits: 6, doc: The square wave goes on while the battery is the supply.}
      convert: {bits: 5, trigger: self_clearing, doc: Measures the temperature now.}
      wave: {bits: 4:3, values: {hz1: 0, hz1024: 1, hz4096: 2, hz8192: 3}}
      pin: {bits: 2, values: {square_wave: 0, interrupt: 1}}
      interrupt: {bits: 0, index: [1, 2], doc: That alarm pulls the pin low.}
  status:
    address: 0x0F
    reset: 0x88
    fields:
      stopped:
        bits: 7
        on_write_zero: clear
        doc: The oscillator has stopped at some time, so the time may be wrong.
        uncertain: That a written 1 leaves it as it is, is known only of the alarms' flags.
      clock_out: {bits: 3, doc: The 32 kHz pin is on.}
      busy: {bits: 2, access: ro, doc: The temperature is being measured.}
      fired: {bits: 0, index: [1, 2], on_write_zero: clear, doc: That alarm's time has come.}
  aging:
    address: 0x10
    reset: 0x00
    fields:
      trim: {bits: 7:0, signed: true, scale: {unit: ppm, step: -0.1, approximate: true}}
  thermometer:
    address: 0x11
    access: ro
    width: 16
    fields:
      temperature: {bits: 15:6, signed: true, scale: {unit: °C, step: 1/4}}

blocks:
  alarm:
    address: 0x08
    index: [1, 2]
    stride: 3
    registers:
      minutes:
        address: 0
        fields:
          any_minute: 7
          at_minute: {bits: 6:0, encoding: bcd, range: 0..59}
      hours:
        address: 1
        fields:
          any_hour: 7
          at_twelve_hour: 6
          at_pm: {bits: 5, when: {at_twelve_hour: true}}
          at_hour_12: {bits: 4:0, encoding: bcd, range: 1..12, when: {at_twelve_hour: true}}
          at_hour_24: {bits: 5:0, encoding: bcd, range: 0..23, when: {at_twelve_hour: false}}
      days:
        address: 2
        fields:
          any_day: 7
          weekly: {bits: 6, doc: It compares the day of the week and not the date.}
          at_weekday: {bits: 3:0, when: {weekly: true}}
          at_date: {bits: 5:0, encoding: bcd, when: {weekly: false}}

procedures:
  measure_temperature:
    source: This project's choice; the data sheet asks only that no measurement is under way.
    steps:
      - until: {busy: false}
        timeout: 250ms
        every: 10ms
      - set: {convert: true}
      - until: {convert: false}
        timeout: 250ms
        every: 10ms
