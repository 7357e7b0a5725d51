title: Daikin HomeHub (EKRHH)
setup: Choose use case 3, without TLS.
abandoned: "**The SG Ready state stays**, also a block, and so do setpoints and the mode. No time-out is known."
unconfirmed: The flows, the mode, the use of the curve and the hot-water setpoint rest on one source.
stays: [low-flow, cooling]
readings:
  outdoor_c: {input: 43, type: s16, scale: 0.01, missing: &none [0x7FFD, 0x7FFE, 0x7FFF]}
  flow_c: {input: 40, type: s16, scale: 0.01, missing: *none}
  return_c: {input: 41, type: s16, scale: 0.01, missing: *none}
  tank_c: {input: 42, type: s16, scale: 0.01, missing: *none}
  heat_pump_kw: {input: 50, type: s16, scale: 0.01, missing: *none}
  compressor_running: {input: 30, missing: *none}
settings:
  sg_mode: {holding: 55, wears: true, release: 0}
  mode: {holding: 2, wears: true, release: original}   # 2 cools
  uses_curve: {holding: 52, wears: true, release: original}
  offset_k: {holding: 53, type: s16, relative: true, min: -10, max: 10, wears: true, release: original}
  flow_c: {holding: 0, type: s16, min: 12, max: 65, wears: true, release: original}
  cooling_flow_c: {holding: 1, type: s16, min: 5, max: 30, wears: true, release: original}
  tank_c: {holding: 9, type: s16, min: 30, max: 60, wears: true, release: original}
intents:
  sg-blocked: {sg_mode: 1}
  sg-raised: {sg_mode: 2}
  sg-forced: {sg_mode: 3}
  curve-offset: {offset_k: value}
  space-heat: {flow_c: value, uses_curve: 0}
  space-rest: {flow_c: 25, uses_curve: 0}
  tank-setpoint: {tank_c: value}
  space-cool: {cooling_flow_c: value, uses_curve: 0, mode: 2}
  cool-rest: {cooling_flow_c: 28, uses_curve: 0, mode: 2}
