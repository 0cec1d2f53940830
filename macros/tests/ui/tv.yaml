regsmith: 1
device: Tv
flat: true
registers:
  picture:
    address: 0
    fields: {mute: 7, saturation: 5:0}
  status:
    address: 1
    access: ro
    fields: {locked: 0}
variants:
  silent: {fixed: {mute: 1}}
