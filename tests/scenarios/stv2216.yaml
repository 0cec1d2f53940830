# The bytes are from the datasheet's table of initial conditions.
spec: specs/stv2216.yaml

scenarios:
  power-up writes every register, pending or not:
    - assume_reset
    - call: procedure power_up
      bus: |
        W 00 10, W 01 20, W 02 10, W 03 20, W 04 20, W 05 20, W 06 20, W 07 20, W 08 24
        W 09 20, W 0A 06, W 0B 20, W 0C 20, W 0D 04, W 0E 00, W 0F 20, W 10 00, W 11 00
