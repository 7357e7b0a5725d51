title: LG Therma V
setup: Set the energy state's signal type to Modbus. For offset, the unit must be in auto mode. Its power reads high, and not all models give it. R290 units that answer as unit 1 have another map, and are not covered.
abandoned: "**The energy state stays**, also a block, and so do setpoints."
unconfirmed: The energy state's values, the shift and the hot-water setpoint rest on one source each.
unit: 33
write_function: 16
readings:
  return_c: {input: 2, type: s16, scale: 0.1}
  flow_c: {input: 3, type: s16, scale: 0.1}
  tank_c: {input: 5, type: s16, scale: 0.1}
  outdoor_c: {input: 12, type: s16, scale: 0.1}
  heat_pump_kw: {input: 35, scale: 0.001}
  compressor_running: {discrete: 3}
states:
  mode: {holding: 0}   # 3 is auto
settings:
  energy_state: {holding: 9, wears: true, release: original, forced: 1, default: 2}
  shift_k: {holding: 4, type: s16, needs: {mode: 3}, relative: true, min: -5, max: 5, wears: true, release: original}
  tank_c: {holding: 8, type: s16, scale: 0.1, min: 30, max: 65, step: 1, wears: true, release: original}
intents:
  sg-blocked: {energy_state: 1}
  sg-raised: {energy_state: 3}
  sg-forced: {energy_state: 4}
  curve-offset: {shift_k: value}
  tank-setpoint: {tank_c: value}
