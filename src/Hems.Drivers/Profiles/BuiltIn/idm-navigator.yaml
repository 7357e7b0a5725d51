title: iDM Navigator 2.0
setup: Set its PV signal to come from the building control. It is raised by a reported surplus, and cannot be blocked.
abandoned: "**A reported surplus may stay**, which keeps the setpoints raised. No time-out is known."
word_order: low-first
write_function: 16
readings:   # 0xBF800000 is -1.0, which is also a real outdoor temperature
  outdoor_c: {holding: 1000, type: f32}
  tank_c: {holding: 1014, type: f32, missing: 0xBF800000}
  buffer_c: {holding: 1008, type: f32, missing: 0xBF800000}
  flow_c: {holding: 1050, type: f32, missing: 0xBF800000}
  return_c: {holding: 1052, type: f32, missing: 0xBF800000}
  heat_pump_kw: {holding: 4122, type: f32, missing: 0xBF800000}
  thermal_kw: {holding: 1790, type: f32, missing: 0xBF800000}
  compressor_running: {holding: 1100, max: 1}
settings:
  surplus_kw: {holding: 74, type: f32, repeat_seconds: 30, release: 0}
intents:
  sg-raised: {surplus_kw: value}
  sg-forced: {surplus_kw: value}
