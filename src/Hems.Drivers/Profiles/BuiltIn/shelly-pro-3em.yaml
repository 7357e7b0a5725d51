title: Shelly Pro 3EM at the grid connection
setup: Enable Modbus, and choose the three-phase profile.
word_order: low-first
readings:
  grid_kw: {input: 1013, type: f32, scale: 0.001}
