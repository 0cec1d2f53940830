# Model-transcribed from published sources; not checked against a real chip.
regsmith: 1
device: BMP280
doc: Pressure and temperature sensor.
source: >-
  Bosch data sheets BST-BMP280-DS001-23 and BST-BME280-DS002-15, and Bosch's BME280_SensorAPI 3.3.2 for the buses.
flat: true
byte_order: little

# A longer write repeats the address before each byte, so only reads are bursts.
bus:
  i2c: {address: [0x76, 0x77], burst_read: true}
  spi:
    doc: The top bit of an address gives way to the read flag.
    read_flag: 0x80
    address_mask: 0x7F
    burst_read: true

enums:
  oversampling:
    skipped: 0
    x1: 1
    x2: 2
    x4: 3
    x8: 4
    x16: 5..7

layouts:
  coefficient:
    doc: A signed factory constant for the compensation formulas.
    width: 16
    fields:
      coefficient: {bits: 15:0, signed: true}

registers:
  dig_t1: {address: 0x88, access: ro, width: 16, fields: {t1: 15:0}}
  dig_t: {address: 0x8A, access: ro, layout: coefficient, index: [2, 3]}
  dig_p1: {address: 0x8E, access: ro, width: 16, fields: {p1: 15:0}}
  dig_p: {address: 0x90, access: ro, layout: coefficient, index: [2, 3, 4, 5, 6, 7, 8, 9]}

  id:
    address: 0xD0
    access: ro
    reset: 0x58
    fields:
      chip_id: 7:0

  # A register and not a command, since SPI masks its address like any other.
  reset:
    address: 0xE0
    access: wo
    reset: 0x00
    fields:
      key:
        doc: Only one code restarts the chip.
        bits: 7:0
        values: {idle: 0x00, restart: 0xB6}
        trigger: self_clearing
        resets: true

  status:
    address: 0xF3
    access: ro
    reset: 0x00
    fields:
      measuring: {bits: 3, doc: A conversion is under way.}
      im_update: {bits: 0, doc: The factory constants are being loaded.}

  ctrl_meas:
    address: 0xF4
    reset: 0x00
    volatile: true
    fields:
      osrs_t: {bits: 7:5, values: oversampling, doc: Samples per temperature reading.}
      osrs_p: {bits: 4:2, values: oversampling, doc: Samples per pressure reading.}
      mode:
        bits: 1:0
        values:
          sleep: 0
          forced: {code: 1, doc: "One measurement, after which the chip sleeps again."}
          normal: {code: 3, doc: Measurements with the standby time between them.}

  config:
    address: 0xF5
    reset: 0x00
    doc: Bosch's driver writes this only while the chip sleeps.
    write_before: ctrl_meas
    fields:
      t_sb:
        doc: The standby time.
        bits: 7:5
        values: {us500: 0, us62500: 1, ms125: 2, ms250: 3, ms500: 4, ms1000: 5, ms2000: 6, ms4000: 7}
      filter:
        doc: The coefficient of the IIR filter.
        bits: 4:2
        values: {off: 0, x2: 1, x4: 2, x8: 3, x16: 4}
      spi3w_en: {bits: 0, doc: SPI has three wires.}

  press:
    address: 0xF7
    access: ro
    width: 24
    byte_order: big
    reset: 0x80_0000
    fields:
      pressure: {bits: 23:4, doc: Before compensation.}

  temp:
    address: 0xFA
    access: ro
    width: 24
    byte_order: big
    reset: 0x80_0000
    fields:
      temperature: {bits: 23:4, doc: Before compensation.}
