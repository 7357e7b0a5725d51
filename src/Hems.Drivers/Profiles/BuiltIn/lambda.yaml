title: Lambda and Zewotherm heat pumps
setup: Set the E-meter to Modbus client, with the measuring point E-Eintrag, under which our figure is an allowance. It cannot be blocked. Its power is the inverter's alone, without a backup heater, and needs firmware 1.1.3. Set the E-meter back before you stop Hems for long.
abandoned: "The reported surplus and a flow lapse after 5 minutes; an offset and the hot-water setpoint stay. **Some minutes after Hems stops, in any state, the unit raises a fault** for its silent meter. Whether it heats on is not known."
unconfirmed: Users dispute that the flow and the mode, registers 5005 and 5006, have an effect. Flow-temperature and cooling depend on them. The measuring point rests on one source.
write_function: 16
readings:   # 0xF448 is -3000, an unset point
  outdoor_c: {holding: 2, type: s16, scale: 0.1, missing: 0xF448}
  flow_c: {holding: 1004, type: s16, scale: 0.01, missing: 0xF448}
  return_c: {holding: 1005, type: s16, scale: 0.01, missing: 0xF448}
  tank_c: {holding: 2002, type: s16, scale: 0.1, missing: 0xF448}
  buffer_c:   # the mean of its top and its bottom
    - {holding: 3002, type: s16, scale: 0.05, missing: 0xF448}
    - {holding: 3003, type: s16, scale: 0.05, missing: 0xF448}
  thermal_kw: {holding: 1011, type: s16, scale: 0.1, missing: 0xF448}
  heat_pump_kw: {holding: 1012, type: s16, scale: 0.001, missing: 0xF448}
  compressor_running: {holding: 1010, mask: 65535, missing: 0xF448}
settings:
  surplus_kw: {holding: 102, type: s16, scale: 0.001, repeat_seconds: 30, release: 0, repeat_release: true}
  mode: {holding: 5006, repeat_seconds: 60, expires_seconds: 300, release: original, reverts: true}   # 1 is manual, and 4 cools
  flow_c: {holding: 5005, type: s16, scale: 0.1, min: 15, max: 65, repeat_seconds: 60, expires_seconds: 300}
  offset_k: {holding: 5050, type: s16, scale: 0.1, relative: true, min: -10, max: 10, wears: true, release: original}
  tank_c: {holding: 2050, type: s16, scale: 0.1, min: 25, max: 65, step: 1, wears: true, release: original}
intents:
  sg-raised: {surplus_kw: value}
  sg-forced: {surplus_kw: value}
  curve-offset: {offset_k: value}
  space-heat: {flow_c: value, mode: 1}
  space-rest: {flow_c: 15, mode: 1}
  tank-setpoint: {tank_c: value}
  space-cool: {flow_c: value, mode: 4}
  cool-rest: {flow_c: 28, mode: 4}
