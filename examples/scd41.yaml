# Model-transcribed from published sources; not checked against a real chip.
regsmith: 1
device: SCD41
doc: The SCD41, a sensor of carbon dioxide, temperature and humidity.
source: scd4x_i2c.c and scd4x_i2c.h of Sensirion/embedded-i2c-scd4x.
flat: true
addressing: registers
byte_order: big

bus:
  i2c:
    address: 0x62
    crc: {width: 8, polynomial: 0x31, init: 0xFF, every: 2}
    write_frame: [address.15:0 data crc, {wait: 1ms}]
    read_frame: [address.15:0, {wait: 1ms}, {receive: data crc}]
    command_frame: [opcode.15:0 data crc, {wait: 1ms}, {receive: data crc}]

# A setting is written with one opcode and read with another. The chip starts from its EEPROM, so there
# are no reset values. Only ambient_pressure may be used during a periodic measurement.
registers:
  get_asc_enabled: {address: 0x2313, width: 16, access: ro}
  get_temperature_offset: {address: 0x2318, width: 16, access: ro}
  get_altitude: {address: 0x2322, width: 16, access: ro}
  get_asc_target: {address: 0x233F, width: 16, access: ro}
  get_asc_initial_period: {address: 0x2340, width: 16, access: ro}
  get_asc_standard_period: {address: 0x234B, width: 16, access: ro}

  set_asc_enabled:
    address: 0x2416
    width: 16
    access: wo
    fields:
      asc_enabled: {bits: 0, read_bits: get_asc_enabled.0, doc: The chip calibrates itself.}

  set_temperature_offset:
    address: 0x241D
    width: 16
    access: wo
    fields:
      temperature_offset:
        doc: How much warmer the chip is than the air around it.
        bits: 15:0
        read_bits: get_temperature_offset.15:0
        scale: {unit: °C, step: 175/65536}
        uncertain: &divisor This driver divides by 65536. Later data sheets are said to divide by 65535.

  set_altitude:
    address: 0x2427
    width: 16
    access: wo
    fields:
      altitude:
        doc: The height above the sea. A write takes the place of any pressure that was given.
        bits: 15:0
        read_bits: get_altitude.15:0
        scale: {unit: m, step: 1}

  set_asc_target:
    address: 0x243A
    width: 16
    access: wo
    uncertain: &later Only the opcodes are from a driver. The unit and the wait are from memory.
    fields:
      asc_target:
        doc: The concentration that self-calibration takes for fresh air.
        bits: 15:0
        read_bits: get_asc_target.15:0
        scale: {unit: ppm, step: 1}

  set_asc_initial_period:
    address: 0x2445
    width: 16
    access: wo
    uncertain: *later
    fields:
      asc_initial_period:
        doc: The time until the first self-calibration, in multiples of four hours.
        bits: 15:0
        read_bits: get_asc_initial_period.15:0
        scale: {unit: h, step: 1}

  set_asc_standard_period:
    address: 0x244E
    width: 16
    access: wo
    uncertain: *later
    fields:
      asc_standard_period:
        doc: The time between later ones, in multiples of four hours.
        bits: 15:0
        read_bits: get_asc_standard_period.15:0
        scale: {unit: h, step: 1}

  ambient_pressure:
    address: 0xE000
    width: 16
    fields:
      pressure: {bits: 15:0, scale: {unit: Pa, step: 100}, doc: A write takes the place of the altitude.}

commands:
  start_periodic_measurement: {opcode: 0x21B1, doc: Measures every 5 seconds.}
  start_low_power_periodic_measurement: {opcode: 0x21AC, doc: Measures every 30 seconds.}
  stop_periodic_measurement: {opcode: 0x3F86, wait: 500ms}
  measure_single_shot: {opcode: 0x219D, wait: 5s}
  measure_single_shot_rht_only: {opcode: 0x2196, wait: 50ms, doc: Leaves out carbon dioxide.}

  data_ready:
    opcode: 0xE4B8
    output:
      width: 16
      fields:
        ready: {bits: 10:0, doc: Not 0 once a measurement waits.}

  read_measurement:
    doc: Gives each measurement once. While none waits, the chip does not acknowledge.
    opcode: 0xEC05
    output:
      width: 48
      fields:
        co2: {bits: 47:32, scale: {unit: ppm, step: 1}}
        temperature: {bits: 31:16, scale: {unit: °C, step: 175/65536, offset: -45}, uncertain: *divisor}
        humidity: {bits: 15:0, scale: {unit: "%", step: 100/65536}, uncertain: *divisor}

  forced_recalibration:
    doc: Measure for three minutes in air of a known concentration, and stop, before you send this.
    opcode: 0x362F
    wait: 400ms
    input:
      width: 16
      fields:
        target: {bits: 15:0, scale: {unit: ppm, step: 1}}
    output:
      width: 16
      fields:
        correction: {bits: 15:0, scale: {unit: ppm, step: 1, offset: -32768}, doc: The code 0xFFFF is a failure.}

  serial_number: {opcode: 0x3682, output: {width: 48, fields: {serial: 47:0}}}

  sensor_variant:
    opcode: 0x202F
    uncertain: Only the opcode is from a driver. The bits and their codes are from memory.
    output:
      width: 16
      fields:
        part: {bits: 15:12, values: {scd40: 0, scd41: 1, scd43: 5}}

  self_test:
    opcode: 0x3639
    wait: 10s
    output:
      width: 16
      fields:
        malfunction: {bits: 15:0, doc: 0 on a sound chip.}

  persist_settings: {opcode: 0x3615, wait: 800ms, doc: "Stores the settings in the EEPROM, which wears."}
  power_down: {opcode: 0x36E0}

  wake_up:
    doc: The chip does not acknowledge this, so ignore the bus error.
    opcode: 0x36F6
    wait: 30ms
    uncertain: &short The driver waits 20 ms. The longer time is from memory of a later data sheet.

  reinit: {opcode: 0x3646, wait: 30ms, resets: true, doc: Loads the settings from the EEPROM., uncertain: *short}

  factory_reset:
    opcode: 0x3632
    wait: 1200ms
    resets: true
    uncertain: The driver waits 800 ms. The longer time is from memory of a later data sheet.
