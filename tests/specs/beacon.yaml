# An invented write-only chip that answers with a reply, and has few reset values.
regsmith: 1
device: Beacon
flat: true

bus:
  i2c: {address: 0x45, read: reply, burst_write: true}

registers:
  power: {address: 0x00, access: wo, write_last: true, fields: {enabled: 0}}
  level: {address: 0x01, access: wo, fields: {level: 7:0}}
  clock:
    address: 0x02
    access: wo
    reset: 0x00
    fields:
      align: {bits: 7, trigger: rising_edge}
      divider: 3:0
  colour: {address: 0x03, access: wo, reset: 0x07, fields: {colour: 2:0}}
  setup:
    address: 0x04
    access: wo
    reset: 0x00
    fields:
      wipe: {bits: 7, trigger: self_clearing, resets: true}
      profile: {bits: 1:0, values: {day: 0, night: 1, fog: 2}}

  status: {address: 0, access: ro, fields: {restarted: {bits: 7, on_read: clear}}}
  flashes_high: {address: 1, access: ro}

fields:
  flashes: [flashes_high.7:0, status.0]

rules:
  - name: fog_is_yellow
    when: {profile: fog}
    require: {colour: 6}

variants:
  beacon_mini:
    fixed: {divider: 9}
    allow: {profile: [day, fog]}
