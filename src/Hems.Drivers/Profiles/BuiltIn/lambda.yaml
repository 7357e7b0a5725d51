title: Lambda and Zewotherm heat pumps
setup: Set the E-meter to Modbus client, with surplus positive. It is raised by a reported surplus, and cannot be blocked. Set the E-meter back before you stop Hems for long.
abandoned: "The reported surplus lapses after 5 minutes. **Some minutes after Hems stops, in any state, the unit raises a fault** for its silent meter. Whether it heats on is not known."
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
intents:
  sg-raised: {surplus_kw: value}
  sg-forced: {surplus_kw: value}
