title: Eastron SDM120 at the grid connection
setup: The default is 2400 baud, without parity.
baud: 2400
timeout_seconds: 1
readings:
  grid_kw: {input: 12, type: f32, scale: 0.001}
