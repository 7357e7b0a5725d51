title: NIBE S-series
setup: Needs firmware 4.7.5, Modbus enabled in menu 7.5.9, and SG A and B unassigned in menu 7.4. Points vary by model, so compare them with the list that the unit exports.
abandoned: "**The SG Ready state stays**, also a block, and so do setpoints. No time-out is known."
unconfirmed: The SG Ready values and all setpoints rest on one source. That the least cooling flow acts as a setpoint is inferred.
stays: [cooling]
word_order: low-first
write_function: 16
readings:
  outdoor_c: {input: 1, type: s16, scale: 0.1, missing: 0x8000}
  flow_c:   # the SMO has only the outdoor unit's
    - {input: 5, type: s16, scale: 0.1, missing: 0x8000}
    - {input: 1478, type: s16, scale: 0.1, missing: 0x8000, otherwise: true}
  return_c:
    - {input: 7, type: s16, scale: 0.1, missing: 0x8000}
    - {input: 1475, type: s16, scale: 0.1, missing: 0x8000, otherwise: true}
  tank_c: {input: 9, type: s16, scale: 0.1, missing: 0x8000}
  heat_kw: {input: 406, scale: 0.1, missing: 0xFFFF}
  heat_pump_kw: {input: 2305, type: u32, scale: 0.01, missing: 0xFFFFFFFF}
  compressor_running:   # its state on a ground unit, then on an outdoor unit, and then that one's frequency
    - {input: 1100, max: 1}
    - {input: 1484, max: 1, otherwise: true}
    - {input: 1803, mask: 65535, missing: [0x8000, 0xFFFF], otherwise: true}
settings:
  sg_request: {holding: 6008, wears: true, release: 1}
  sg_enabled: {holding: 3032, wears: true, release: original}
  offset: {holding: 30, type: s16, relative: true, min: -10, max: 10, wears: true, release: original}
  tank_start_c: {holding: 59, type: s16, scale: 0.1, min: 5, max: 60, step: 1, wears: true, release: original}
  tank_stop_c: {holding: 63, type: s16, scale: 0.1, min: 10, max: 65, step: 1, wears: true, release: original}
  cooling_allowed: {holding: 182, wears: true, release: original}
  cooling_offset: {holding: 975, type: s16, wears: true, release: original}
  least_cooling_flow_c: {holding: 720, type: s16, min: 5, max: 30, wears: true, release: original}
intents:
  sg-blocked: {sg_enabled: 1, sg_request: 0}
  sg-raised: {sg_enabled: 1, sg_request: 2}
  sg-forced: {sg_enabled: 1, sg_request: 3}
  curve-offset: {offset: value / 2}   # a step is taken for 2 K of flow
  tank-setpoint: {tank_stop_c: value, tank_start_c: value - 5}   # of its normal demand
  space-cool: {least_cooling_flow_c: value, cooling_offset: -10, cooling_allowed: 1}   # the lowest curve ends at the least flow
  cool-rest: {least_cooling_flow_c: 30, cooling_offset: -10, cooling_allowed: 1}
