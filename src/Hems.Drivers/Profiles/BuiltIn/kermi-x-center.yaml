title: Kermi x-center, and Bösch
setup: Kermi must enable Modbus TCP. The parameter circuit_unit is 50, or 30 on some units.
abandoned: "**The shift and the hot-water setpoint stay.**"
unconfirmed: Both writes rest on one source. The surplus is not written, since its scale is disputed.
unit: 40
parameters: {circuit_unit: 50}
readings:
  outdoor_c: {holding: 3, type: s16, scale: 0.1}
  flow_c: {holding: 50, type: s16, scale: 0.1}
  return_c: {holding: 51, type: s16, scale: 0.1}
  heat_pump_kw: {holding: 108, type: s16, scale: 0.1}
  buffer_c: {unit: 50, holding: 1, type: s16, scale: 0.1}
  tank_c: {unit: 51, holding: 100, type: s16, scale: 0.1}
settings:
  shift_k: {unit: "{circuit_unit}", holding: 156, type: s16, scale: 0.1, relative: true, min: -5, max: 5, wears: true, release: original}
  tank_c: {unit: 51, holding: 102, type: s16, scale: 0.1, min: 0, max: 85, step: 1, wears: true, release: original}
intents:
  curve-offset: {shift_k: value}
  tank-setpoint: {tank_c: value}
