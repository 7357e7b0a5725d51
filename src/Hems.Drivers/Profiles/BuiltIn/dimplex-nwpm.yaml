title: Dimplex WPM with the NWPM module
setup: Switch the module to Modbus TCP.
abandoned: "**The SG Ready state stays** until the unit loses power, also a block, and so do setpoints."
unconfirmed: The SG Ready values rest on one source. No source was seen to write the shift or the hot-water setpoint over Modbus.
readings:
  outdoor_c: {input: 1, type: s16, scale: 0.1}
  return_c: {input: 2, type: s16, scale: 0.1}
  tank_c: {input: 3, type: s16, scale: 0.1}
  flow_c: {input: 5, type: s16, scale: 0.1}
  thermal_kw: {input: 5168, scale: 0.01}
  heat_pump_kw: {input: 5170, scale: 0.01}
  compressor_running: {coil: 41}
states:
  hottest_tank_c: {holding: 5048, min: 10, max: 85}   # the sources disagree on its scale, so it counts only if it fits this one
settings:
  sg_state: {holding: 5167, release: original, forced: 12, default: 0}   # a power cut clears it, so it does not wear
  shift: {holding: 5036, relative: true, min: 0, max: 38, wears: true, release: original}   # 19 is no shift
  tank_c: {holding: 5047, min: 10, max: 85, at_most: hottest_tank_c, wears: true, release: original}
intents:
  sg-blocked: {sg_state: 12}
  sg-raised: {sg_state: 11}
  sg-forced: {sg_state: 13}
  curve-offset: {shift: value}
  tank-setpoint: {tank_c: value}
