# Model-transcribed from published sources; not checked against a real chip.
regsmith: 1
device: ADF4351
doc: The ADF4351, a frequency synthesiser for 35 MHz to 4.4 GHz.
source: adf4350.h of analogdevicesinc/no-OS for the bits. The codes and ranges that it lacks are from memory.
flat: true
addressing: registers
byte_order: big

bus:
  spi:
    mode: 0
    write_frame: data.31:3 address.2:0

# Nothing can be read, and nothing has a reset value. The registers go from r5 down to r0.
registers:
  r0:
    address: 0
    width: 32
    access: wo
    doc: A write also makes the modulus, the phase, the reference path and the charge pump's current take effect.
    fields:
      int_value: {bits: 30:15, range: 23..65535, doc: The whole part of the feedback divider.}
      frac_value: {bits: 14:3, doc: The numerator of its fraction. Keep it below the modulus.}

  r1:
    address: 1
    width: 32
    access: wo
    latched_by: r0
    fields:
      phase_adjust: {bits: 28, doc: A write of r0 selects no band., uncertain: This is from memory.}
      prescaler: {bits: 27, values: {four_five: 0, eight_nine: 1}}
      phase: 26:15
      modulus: {bits: 14:3, range: 2..4095, doc: The denominator of the fraction.}

  r2:
    address: 2
    width: 32
    access: wo
    write_before: r1
    latched_by: r0
    fields:
      noise_mode: {bits: 30:29, values: {low_noise: 0, low_spur: 3}}
      muxout:
        bits: 28:26
        values: {three_state: 0, high: 1, low: 2, r_counter: 3, n_divider: 4, analog_lock: 5, digital_lock: 6}
        uncertain: The codes are from memory.
      reference_doubler: 25
      reference_halver: 24
      r_counter: {bits: 23:14, range: 1..1023, doc: The divider of the reference.}
      double_buffer: {bits: 13, doc: rf_divider too takes effect only at a write of r0.}
      charge_pump: {bits: 12:9, scale: {unit: mA, step: 0.3125, offset: 0.3125}, doc: With a resistor of 5.1 kilohms.}
      lock_function: {bits: 8, values: {fractional: 0, integer: 1}}
      lock_precision: {bits: 7, values: {ns10: 0, ns6: 1}}
      detector_polarity: {bits: 6, values: {negative: 0, positive: 1}}
      power_down: 5
      charge_pump_off: 4
      counter_reset: {bits: 3, doc: Holds the counters in reset.}

  r3:
    address: 3
    width: 32
    access: wo
    write_before: r2
    fields:
      fast_band_select: 23
      antibacklash: {bits: 22, values: {ns6: 0, ns3: 1}}
      charge_cancellation: 21
      cycle_slip_reduction: 18
      clock_divider_mode:
        bits: 16:15
        values: {unused: 0, fast_lock: 1, resync: 2}
        uncertain: The header shifts this by 16. The data sheet is remembered to have bits 16 and 15.
      clock_divider: 14:3

  r4:
    address: 4
    width: 32
    access: wo
    write_before: r3
    fields:
      feedback: {bits: 23, values: {divided: 0, fundamental: 1}}
      rf_divider: {bits: 22:20, values: {by1: 0, by2: 1, by4: 2, by8: 3, by16: 4, by32: 5, by64: 6}}
      band_select_divider: {bits: 19:12, range: 1..255, doc: Brings the comparison frequency down to 125 kHz.}
      vco_power_down: 11
      mute_till_lock: 10
      aux_source: {bits: 9, values: {divided: 0, fundamental: 1}}
      aux_enable: 8
      aux_power: {bits: 7:6, scale: &power {unit: dBm, step: 3, offset: -4}}
      rf_enable: 5
      rf_power: {bits: 4:3, scale: *power}

  r5:
    address: 5
    width: 32
    access: wo
    write_before: r4
    fields:
      lock_pin: {bits: 23:22, values: {low: [0, 2], digital_lock: 1, high: 3}}
      reserved: {bits: 20:19, fixed: 3}

rules:
  - name: slow_prescaler_needs_75
    when: {prescaler: eight_nine}
    require: {int_value: 75..65535}
