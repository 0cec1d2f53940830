s_correction: 9
picture:
  saturation: 0 dB
