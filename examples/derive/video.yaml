# An invented video processor.
regsmith: 1
device: Video
flat: true

bus:
  i2c: {address: 0x46, burst_write: true}

registers:
  control:
    address: 0x00
    reset: 0x06
    fields:
      mute: 6
      standard:
        bits: 2:0
        values: {pal: 0b000, ntsc: 0b001, auto: 0b11x}
  colour:
    address: 0x01
    access: wo
    reset: 0x20
    fields:
      saturation: 5:0
  light:
    address: 0x02
    access: wo
    reset: 0x20
    fields:
      contrast: 5:0

fields:
  sharpness: [colour.7:6, light.7:6]
