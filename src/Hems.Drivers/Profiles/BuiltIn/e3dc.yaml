title: E3/DC home power stations
setup: Enable Modbus in its simple mode. It takes commands only in a protocol of its own, so this profile only reads.
word_order: low-first
readings:
  pv_kw: {holding: 40067, type: s32, scale: 0.001}
  battery_kw: {holding: 40069, type: s32, scale: 0.001}
  grid_kw: {holding: 40073, type: s32, scale: 0.001}
  soc: {holding: 40082, scale: 0.01}
