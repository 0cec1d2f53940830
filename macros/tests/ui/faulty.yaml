regsmith: 1
device: Faulty
bus:
  i2c: {address: 0x8C}
registers:
  control:
    address: 0
    fields:
      mute: 5
      gain: 5:0
