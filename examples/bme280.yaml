# Model-transcribed from published sources; not checked against a real chip.
regsmith: 1
extends: families/bmp280.yaml
device: BME280
doc: Humidity, pressure and temperature sensor. It is a BMP280 with humidity and two shorter standby times.
source: Bosch data sheet BST-BME280-DS002-15, sections 5.2 to 5.4, and Bosch's BME280_SensorAPI 3.3.2.

remove:
  - registers.config.fields.t_sb.values.ms2000
  - registers.config.fields.t_sb.values.ms4000

registers:
  id: {reset: 0x60}

  config:
    fields:
      t_sb: {values: {ms10: 6, ms20: 7}}

  dig_h1: {address: 0xA1, access: ro, fields: {h1: 7:0}}
  dig_h2: {address: 0xE1, access: ro, layout: coefficient}
  dig_h3: {address: 0xE3, access: ro, fields: {h3: 7:0}}
  dig_h4_high: {address: 0xE4, access: ro}
  dig_h_nibbles: {address: 0xE5, access: ro}
  dig_h5_high: {address: 0xE6, access: ro}
  dig_h6: {address: 0xE7, access: ro, fields: {h6: {bits: 7:0, signed: true}}}

  ctrl_hum:
    address: 0xF2
    reset: 0x00
    latched_by: ctrl_meas
    fields:
      osrs_h: {bits: 2:0, values: oversampling, doc: Samples per humidity reading.}

  hum:
    address: 0xFD
    access: ro
    width: 16
    byte_order: big
    reset: 0x8000
    fields:
      humidity: {bits: 15:0, doc: Before compensation.}

procedures:
  start:
    doc: Checks the chip's ID and restarts it. The settings go out once it has loaded its constants.
    source: bme280_init and bme280_soft_reset.
    uncertain: The times are from memory.
    steps:
      - expect: {chip_id: 0x60}
      - set: {key: restart}
      - wait: 2ms
      - until: {im_update: false}
        timeout: 10ms
        every: 2ms

fields:
  h4: {bits: [dig_h4_high.7:0, dig_h_nibbles.3:0], signed: true}
  h5: {bits: [dig_h5_high.7:0, dig_h_nibbles.7:4], signed: true}
