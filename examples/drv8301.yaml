# Model-transcribed from published sources; not checked against a real chip.
regsmith: 1
device: DRV8301
doc: The DRV8301, a gate driver for three half bridges, with two amplifiers for current shunts.
source: device.yaml and src/driver.rs of okhsunrog/drv8301-dd.
flat: true
addressing: registers
byte_order: big

bus:
  spi:
    mode: 1
    write_frame: 0b0 address.3:0 data.10:0
    # The answer comes in the next frame. Its first bit is 1 if the frame before was faulty.
    read_frame:
      - 0b1 address.3:0 pad(11)
      - {send: 0b1 address.3:0, receive: 0b0 address.3:0 data.10:0}

registers:
  status1:
    address: 0
    width: 11
    access: ro
    uncertain: >-
      The source says both that a read clears the overcurrent flags and that gate_reset does. If a read does,
      the second frame of each read may clear a flag that rose after the first.
    fields:
      fault: {bits: 10, doc: Any fault is latched.}
      gvdd_uv: {bits: 9, doc: The gate supply is too low.}
      pvdd_uv: {bits: 8, doc: The power supply is too low.}
      otsd: {bits: 7, doc: The chip has shut down for heat.}
      otw: {bits: 6, doc: The chip is hot.}
      fetha_oc: {bits: 5, on_read: clear, doc: Overcurrent in the high side of bridge A.}
      fetla_oc: {bits: 4, on_read: clear, doc: Overcurrent in the low side of bridge A.}
      fethb_oc: {bits: 3, on_read: clear, doc: Overcurrent in the high side of bridge B.}
      fetlb_oc: {bits: 2, on_read: clear, doc: Overcurrent in the low side of bridge B.}
      fethc_oc: {bits: 1, on_read: clear, doc: Overcurrent in the high side of bridge C.}
      fetlc_oc: {bits: 0, on_read: clear, doc: Overcurrent in the low side of bridge C.}

  status2:
    address: 1
    width: 11
    access: ro
    fields:
      gvdd_ov: {bits: 7, doc: The gate supply is too high. Only the pin EN_GATE clears this.}
      device_id: 3:0

  control1:
    address: 2
    width: 11
    uncertain: The source gives 0 after a reset, but chips are remembered to give 0x400. So none is stated.
    fields:
      oc_adj_set:
        doc: The voltage over a transistor that counts as overcurrent. Codes from 28 on need more than 8 V of supply.
        bits: 10:6
        scale:
          unit: mV
          points: {
            0: 60, 1: 68, 2: 76, 3: 86, 4: 97, 5: 109, 6: 123, 7: 138,
            8: 155, 9: 175, 10: 197, 11: 222, 12: 250, 13: 282, 14: 317, 15: 358,
            16: 403, 17: 454, 18: 511, 19: 576, 20: 648, 21: 730, 22: 822, 23: 926,
            24: 1043, 25: 1175, 26: 1324, 27: 1491, 28: 1679, 29: 1892, 30: 2131, 31: 2400
            }
      ocp_mode:
        doc: What overcurrent does.
        bits: 5:4
        values: {current_limit: 0, latch_shutdown: 1, report_only: 2, disabled: 3}
      pwm_mode: {bits: 3, values: {six_inputs: 0, three_inputs: 1}}
      gate_reset: {bits: 2, trigger: self_clearing, doc: Clears the latched faults.}
      gate_current: {bits: 1:0, values: {ma1700: 0, ma700: 1, ma250: 2}, doc: The peak current into a gate.}

  control2:
    address: 3
    width: 11
    reset: 0
    fields:
      reserved: {bits: 10:7, fixed: 0}
      oc_toff: {bits: 6, values: {cycle_by_cycle: 0, off_time: 1}, doc: How the current is limited.}
      dc_cal_ch2: {bits: 5, doc: "Shorts the inputs of amplifier 2, to measure its offset."}
      dc_cal_ch1: {bits: 4, doc: The same for amplifier 1.}
      gain: {bits: 3:2, values: {x10: 0, x20: 1, x40: 2, x80: 3}, doc: The gain of both amplifiers.}
      octw_mode: {bits: 1:0, values: {both: 0, heat: 1, current: [2, 3]}, doc: What the pin nOCTW reports.}
