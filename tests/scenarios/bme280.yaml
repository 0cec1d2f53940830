# The steps of bme280_init and bme280_soft_reset in Bosch's BME280_SensorAPI, and the latch of section 5.4.3.
spec: examples/bme280.yaml

scenarios:
  a change of the humidity's oversampling is latched:
    - assume_reset
    - {call: update osrs_h=x1, bus: "W F4 R 27, W F2 01, W F4 27"}

  the settings follow the restart:
    - stage filter=x16
    - call: procedure start
      bus: |
        W D0 R 60, W F4 R 00, W E0 B6, wait 2ms, W F3 R 01, wait 2ms, W F3 R 00
        W F4 R 00, W F2 00, W F5 10, W F4 00
