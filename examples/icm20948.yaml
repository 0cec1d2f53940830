# Model-transcribed from published sources; not checked against a real chip.
regsmith: 1
device: ICM20948
doc: >-
  Accelerometer and gyroscope with four register banks. Its compass is a separate chip behind the auxiliary I2C
  bus. The sources give reset values for bank 0 only.
source: >-
  TDK data sheet DS-000189 revision 1.3, pages 30, 31 and 37, and chisl.io's rendering of its bank 0;
  ICM_20948_REGISTERS.h of SparkFun's ICM-20948 library; PX4's icm20948 driver.
byte_order: big
page_select: reg_bank_sel.user_bank

bus:
  i2c: {address: [0x68, 0x69], max_clock: 400kHz, burst_write: true, burst_read: true}
  spi: {read_flag: 0x80, max_clock: 7MHz, burst_write: true, burst_read: true}

enums:
  axes: {on: 0b000, off: 0b111}

layouts:
  fifos:
    doc: A bit for each of the five FIFOs.
    fields:
      fifos: 4:0
  fifo_events:
    doc: A flag for each of the five FIFOs.
    fields:
      fifos: {bits: 4:0, on_read: clear}
  aux_address:
    doc: The target of a transfer on the auxiliary bus.
    fields:
      read: 7
      id: {bits: 6:0, doc: Its 7-bit address.}

registers:
  reg_bank_sel: {address: 0x7F, reset: 0x00, fields: {user_bank: 5:4}}

  # Bank 0: power, interrupts, samples and the FIFO.
  who_am_i: {page: 0, address: 0x00, access: ro, reset: 0xEA, fields: {id: 7:0}}
  user_ctrl:
    page: 0
    address: 0x03
    reset: 0x00
    fields:
      dmp_en: {bits: 7, doc: The motion processor runs.}
      fifo_en: 6
      i2c_mst_en: {bits: 5, doc: The chip drives the auxiliary bus.}
      i2c_if_dis: {bits: 4, doc: The host's interface is SPI only.}
      dmp_rst: {bits: 3, trigger: self_clearing}
      sram_rst: {bits: 2, trigger: self_clearing}
      i2c_mst_rst: {bits: 1, trigger: self_clearing}
  lp_config:
    page: 0
    address: 0x05
    reset: 0x40
    doc: The parts that run in duty cycles.
    fields: {i2c_mst_cycle: 6, accel_cycle: 5, gyro_cycle: 4}
  pwr_mgmt_1:
    page: 0
    address: 0x06
    reset: 0x41
    fields:
      device_reset: {bits: 7, trigger: self_clearing, resets: all}
      sleep: 6
      lp_en: {bits: 5, doc: The digital part saves power while the sensors run in duty cycles.}
      temp_dis: {bits: 3, doc: The thermometer is off.}
      clksel:
        bits: 2:0
        values:
          internal: {code: [0, 6], doc: The 20 MHz oscillator.}
          auto: {code: 1..5, doc: "The PLL once it is ready, which the gyroscope needs to do its best."}
          stopped: 7
  pwr_mgmt_2:
    page: 0
    address: 0x07
    reset: 0x00
    fields:
      accel: {bits: 5:3, values: axes}
      gyro: {bits: 2:0, values: axes}
  int_pin_cfg:
    page: 0
    address: 0x0F
    reset: 0x00
    fields:
      int1_actl: {bits: 7, doc: INT1 is active low.}
      int1_open: {bits: 6, doc: INT1 is open-drain.}
      int1_latch_en: {bits: 5, doc: INT1 stays active until the status is cleared.}
      int_anyrd_2clear: {bits: 4, doc: A read of any register clears int_status.}
      actl_fsync: {bits: 3, doc: FSYNC is active low.}
      fsync_int_mode_en: {bits: 2, doc: FSYNC is an interrupt input.}
      bypass_en: {bits: 1, doc: "Joins the auxiliary bus to the host's, while the chip does not drive it."}
  int_enable:
    page: 0
    address: 0x10
    reset: 0x00
    fields: {reg_wof_en: 7, wom_int_en: 3, pll_rdy_en: 2, dmp_int1_en: 1, i2c_mst_int_en: 0}
  int_enable_1: {page: 0, address: 0x11, reset: 0x00, fields: {raw_data_0_rdy_en: 0}}
  int_enable_2: {page: 0, address: 0x12, reset: 0x00, layout: fifos, doc: Interrupts on overflow.}
  int_enable_3: {page: 0, address: 0x13, reset: 0x00, layout: fifos, doc: Interrupts at the watermark.}
  i2c_mst_status:
    page: 0
    address: 0x17
    access: ro
    reset: 0x00
    fields:
      pass_through: {bits: 7, on_read: clear, doc: FSYNC has raised an interrupt.}
      slv4_done: {bits: 6, on_read: clear}
      lost_arb: {bits: 5, on_read: clear}
      nack: {bits: 4:0, on_read: clear, doc: A bit for each channel whose target did not acknowledge.}
  int_status:
    page: 0
    address: 0x19
    access: ro
    reset: 0x00
    fields:
      wom_int: {bits: 3, on_read: clear, doc: Motion was seen.}
      pll_rdy_int: {bits: 2, on_read: clear}
      dmp_int1: {bits: 1, on_read: clear}
      i2c_mst_int: {bits: 0, on_read: clear}
  int_status_1:
    page: 0
    address: 0x1A
    access: ro
    reset: 0x00
    fields:
      raw_data_0_rdy_int: {bits: 0, on_read: clear, doc: There are new samples.}
  int_status_2: {page: 0, address: 0x1B, access: ro, reset: 0x00, layout: fifo_events, doc: Overflows.}
  int_status_3: {page: 0, address: 0x1C, access: ro, reset: 0x00, layout: fifo_events, doc: Watermarks.}
  delay_time:
    page: 0
    address: 0x28
    access: ro
    width: 16
    fields:
      delay: {bits: 15:0, scale: {unit: us, step: 0.9645}, doc: From FSYNC to the next gyroscope sample.}
  accel_out:
    page: 0
    address: 0x2D
    access: ro
    width: 48
    fields:
      x:
        bits: 47:32
        signed: true
        scale: &force {unit: g, by: accel_config.fs_sel, step: {g2: 1/16384, g4: 1/8192, g8: 1/4096, g16: 1/2048}}
      y: {bits: 31:16, signed: true, scale: *force}
      z: {bits: 15:0, signed: true, scale: *force}
  gyro_out:
    page: 0
    address: 0x33
    access: ro
    width: 48
    fields:
      x:
        bits: 47:32
        signed: true
        scale: &turn
          unit: dps
          by: gyro_config_1.fs_sel
          step: {dps250: 250/32768, dps500: 500/32768, dps1000: 1000/32768, dps2000: 2000/32768}
      y: {bits: 31:16, signed: true, scale: *turn}
      z: {bits: 15:0, signed: true, scale: *turn}
  temp_out:
    page: 0
    address: 0x39
    access: ro
    width: 16
    fields:
      temperature: {bits: 15:0, signed: true, scale: {unit: degC, step: 1/333.87, offset: 21}}
  ext_slv_sens_data: {page: 0, address: 0x3B, access: ro, count: 24, doc: What the auxiliary channels have read.}
  fifo_en_1: {page: 0, address: 0x66, fields: {channels: {bits: 3:0, doc: The auxiliary channels that feed the FIFO.}}}
  fifo_en_2:
    page: 0
    address: 0x67
    reset: 0x00
    doc: The samples that feed the FIFO.
    fields: {accel: 4, gyro_z: 3, gyro_y: 2, gyro_x: 1, temp: 0}
  fifo_rst: {page: 0, address: 0x68, reset: 0x00, layout: fifos, doc: A FIFO is empty while its bit is set.}
  fifo_mode: {page: 0, address: 0x69, reset: 0x00, layout: fifos, doc: The FIFOs that drop new data when full.}
  fifo_count: {page: 0, address: 0x70, access: ro, width: 16, fields: {bytes: 12:0}}
  data_rdy_status:
    page: 0
    address: 0x74
    access: ro
    reset: 0x00
    fields:
      wof_status: {bits: 7, on_read: clear, doc: FSYNC has woken the chip.}
      raw_data_rdy: {bits: 3:0, on_read: clear}
  fifo_cfg: {page: 0, address: 0x76, reset: 0x00, fields: {status_per_sensor: 0}}

  # Bank 1: self-test and trims.
  self_test_gyro: {page: 1, address: 0x02, index: [x, y, z], fields: {data: 7:0}}
  self_test_accel: {page: 1, address: 0x0E, index: [x, y, z], fields: {data: 7:0}}
  accel_offset:
    page: 1
    address: 0x14
    width: 16
    index: [x, y, z]
    stride: 3
    fields:
      offset: {bits: 15:1, signed: true, uncertain: &sign The sources do not say that it has a sign.}
  timebase_correction_pll: {page: 1, address: 0x28, fields: {tbc_pll: 7:0}}

  # Bank 2: ranges, rates and filters.
  gyro_smplrt_div: {page: 2, address: 0x00, fields: {divider: {bits: 7:0, doc: "The rate is 1.1 kHz / (1 + this)."}}}
  gyro_config_1:
    page: 2
    address: 0x01
    fields:
      dlpfcfg:
        doc: The filter's bandwidth, to the nearest hertz.
        bits: 5:3
        values: {hz197: 0, hz152: 1, hz120: 2, hz51: 3, hz24: 4, hz12: 5, hz6: 6, hz361: 7}
      fs_sel: {bits: 2:1, values: {dps250: 0, dps500: 1, dps1000: 2, dps2000: 3}}
      fchoice: {bits: 0, doc: The filter is in use.}
  gyro_config_2:
    page: 2
    address: 0x02
    fields: {xgyro_cten: 5, ygyro_cten: 4, zgyro_cten: 3, avgcfg: 2:0}
  gyro_offset:
    page: 2
    address: 0x03
    width: 16
    index: [x, y, z]
    fields:
      offset: {bits: 15:0, signed: true, uncertain: *sign}
  odr_align_en: {page: 2, address: 0x09, fields: {enable: 0}}
  accel_smplrt_div: {page: 2, address: 0x10, width: 16, fields: {divider: 11:0}}
  accel_intel_ctrl: {page: 2, address: 0x12, fields: {enable: 1, mode_int: 0}}
  accel_wom_thr: {page: 2, address: 0x13, fields: {threshold: 7:0}}
  accel_config:
    page: 2
    address: 0x14
    fields:
      dlpfcfg:
        doc: The filter's bandwidth, to the nearest hertz.
        bits: 5:3
        values: {hz246: 0b00x, hz111: 2, hz50: 3, hz24: 4, hz12: 5, hz6: 6, hz473: 7}
      fs_sel: {bits: 2:1, values: {g2: 0, g4: 1, g8: 2, g16: 3}}
      fchoice: {bits: 0, doc: The filter is in use.}
  accel_config_2:
    page: 2
    address: 0x15
    fields: {ax_st_en: 4, ay_st_en: 3, az_st_en: 2, dec3_cfg: 1:0}
  fsync_config:
    page: 2
    address: 0x52
    fields: {delay_time_en: 7, wof_deglitch_en: 5, wof_edge_int: 4, ext_sync_set: 3:0}
  temp_config: {page: 2, address: 0x53, fields: {dlpfcfg: 2:0}}
  mod_ctrl_usr: {page: 2, address: 0x54, fields: {reg_lp_dmp_en: 0}}

  # Bank 3: the auxiliary bus. Channels 0 to 3 are the block below; channel 4 does single transfers.
  i2c_mst_odr_config: {page: 3, address: 0x00, fields: {rate: 3:0}}
  i2c_mst_ctrl: {page: 3, address: 0x01, fields: {mult_mst_en: 7, p_nsr: 4, clk: 3:0}}
  i2c_mst_delay_ctrl: {page: 3, address: 0x02, fields: {delay_es_shadow: 7, delayed_channels: 4:0}}
  slv4_addr: {page: 3, address: 0x13, layout: aux_address, write_before: slv4_ctrl}
  slv4_reg: {page: 3, address: 0x14, write_before: slv4_ctrl}
  slv4_ctrl:
    page: 3
    address: 0x15
    fields:
      en:
        doc: Starts one transfer.
        bits: 7
        trigger: self_clearing
        uncertain: SparkFun's driver sets it for each byte and never clears it; the sources say no more.
      int_en: 6
      reg_dis: {bits: 5, doc: No register address is sent.}
      dly: 4:0
  slv4_do: {page: 3, address: 0x16, write_before: slv4_ctrl}
  slv4_di: {page: 3, address: 0x17, access: ro}

blocks:
  channel:
    doc: A transfer on the auxiliary bus that is repeated for each sample.
    page: 3
    address: 0x03
    count: 4
    stride: 4
    registers:
      target: {address: 0, layout: aux_address}
      reg: {address: 1, doc: The target's register.}
      ctrl:
        address: 2
        fields:
          en: 7
          byte_sw: {bits: 6, doc: The bytes of each word change places.}
          reg_dis: {bits: 5, doc: No register address is sent.}
          grp: 4
          leng: {bits: 3:0, doc: The number of bytes to read.}
      data_out: {address: 3}

buffers:
  fifo: {page: 0, address: 0x72}
