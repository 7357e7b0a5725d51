title: iDM Navigator 2.0
setup: Set its PV signal to come from the building control. It is raised by a reported surplus, and cannot be blocked. Sources disagree on which tank sensor is the upper one, so compare tank_c with its display, and set the parameter tank_register to 1012 if that fits better.
abandoned: "A flow lapses after 10 minutes, as it does after a release. **A reported surplus and a request to cool may stay**, and so do setpoints."
unconfirmed: The flows for heating and cooling rest on one source, and no way to end them early is known. Whether the unit takes the surplus for an allowance or for the measured feed-in is not known.
stays: [cooling]
parameters: {tank_register: 1014}
word_order: low-first
write_function: 16
readings:   # 0xBF800000 is -1.0, which is also a real outdoor temperature
  outdoor_c: {holding: 1000, type: f32}
  tank_c: {holding: "{tank_register}", type: f32, missing: 0xBF800000}
  buffer_c: {holding: 1008, type: f32, missing: 0xBF800000}
  flow_c: {holding: 1050, type: f32, missing: 0xBF800000}
  return_c: {holding: 1052, type: f32, missing: 0xBF800000}
  heat_pump_kw: {holding: 4122, type: f32, missing: 0xBF800000}
  thermal_kw: {holding: 1790, type: f32, missing: 0xBF800000}
  compressor_running: {holding: 1100, max: 1}
settings:
  surplus_kw: {holding: 74, type: f32, repeat_seconds: 30, release: 0}
  cooling: {holding: 1711, release: original}
  flow_c: {holding: 1696, type: f32, min: 20, max: 60, step: 0.5, repeat_seconds: 120, expires_seconds: 600}
  cooling_flow_c: {holding: 1698, type: f32, min: 8, max: 28, repeat_seconds: 120, expires_seconds: 600}
  room_c: {holding: 1401, type: f32, relative: true, min: 15, max: 30, step: 0.5, wears: true, release: original}
  tank_c: {holding: 1032, min: 35, max: 65, wears: true, release: original}
intents:
  sg-raised: {surplus_kw: value}
  sg-forced: {surplus_kw: value}
  curve-offset: {room_c: value / 2}   # 1 K of room moves a usual curve by about 2 K
  space-heat: {flow_c: value}
  space-rest: {flow_c: 20}
  tank-setpoint: {tank_c: value}
  space-cool: {cooling_flow_c: value, cooling: 1}
  cool-rest: {cooling_flow_c: 28, cooling: 0}
