# Model-transcribed from memory of published drivers; not checked against a real chip.
regsmith: 1
device: ST7789
doc: The part of the ST7789, a display controller, that it takes to draw.
flat: true
addressing: registers
byte_order: big

registers:
  caset: {address: 0x2A, width: 32, access: wo, reset: 239, fields: {left: 31:16, right: 15:0}}
  raset: {address: 0x2B, width: 32, access: wo, reset: 319, fields: {top: 31:16, bottom: 15:0}}
  madctl:
    address: 0x36
    access: wo
    reset: 0x00
    fields: {mirror_y: 7, mirror_x: 6, swap_axes: 5, bgr: 3}
  colmod:
    address: 0x3A
    access: wo
    reset: 0x66
    fields:
      depth: {bits: 6:0, values: {bits12: 0x53, bits16: 0x55, bits18: 0x66}}

commands:
  restart: {opcode: 0x01, resets: true, wait: 120ms}
  sleep_out: {opcode: 0x11, wait: 5ms}
  display_on: {opcode: 0x29}

buffers:
  pixels: {address: 0x2C, access: wo, doc: Fills the window from its top left corner.}
