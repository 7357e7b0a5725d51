title: Eastron SDM72 at the grid connection
setup: The default is 9600 baud, without parity.
timeout_seconds: 1
readings:
  grid_kw: {input: 52, type: f32, scale: 0.001}
