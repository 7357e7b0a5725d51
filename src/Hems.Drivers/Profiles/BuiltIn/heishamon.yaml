title: Panasonic Aquarea through HeishaMon, zone 1
setup: Its topic is usually panasonic_heat_pump. For offset, the zone must run on its compensation curve, and for flow-temperature on a direct temperature.
abandoned: "**The shift, flow and hot-water setpoint stay.**"
unconfirmed: All writes rest on HeishaMon's own documentation.
bus: mqtt
stays: [low-flow]
offline: {topic: LWT, payload: Offline}
max_age_seconds: 900   # it sends changes at once, and everything every 5 minutes
timeout_seconds: 10
readings:   # a power of -200 W is its mark for one that the unit does not give
  outdoor_c: {read: main/Outside_Temp, min: -60}
  flow_c: {read: main/Main_Outlet_Temp, min: -20}
  return_c: {read: main/Main_Inlet_Temp, min: -20}
  tank_c: {read: main/DHW_Temp, min: 0}
  heat_pump_kw:
    - {read: main/Heat_Power_Consumption, scale: 0.001, min: 0}
    - {read: main/DHW_Power_Consumption, scale: 0.001, min: 0, optional: true}
    - {read: main/Cool_Power_Consumption, scale: 0.001, min: 0, optional: true}
  heat_kw:
    - {read: main/Heat_Power_Production, scale: 0.001, min: 0}
    - {read: main/Cool_Power_Production, scale: -0.001, max: 0, optional: true}
  hot_water_kw: {read: main/DHW_Power_Production, scale: 0.001, min: 0}
  compressor_running: {read: main/Compressor_Freq, mask: 65535, min: 0}
states:   # 0 is the curve, and 1 a direct temperature
  heating_mode: {read: main/Heating_Mode}
settings:
  shift_k: {read: main/Z1_Heat_Request_Temp, write: commands/SetZ1HeatRequestTemperature, needs: {heating_mode: 0},
    relative: true, min: -5, max: 5, step: 1, wears: true, release: original}
  flow_c: {read: main/Z1_Heat_Request_Temp, write: commands/SetZ1HeatRequestTemperature, needs: {heating_mode: 1},
    min: 20, max: 55, step: 1, wears: true, release: original}
  tank_c: {read: main/DHW_Target_Temp, write: commands/SetDHWTemp, min: 40, max: 75, step: 1, wears: true, release: original}
intents:
  curve-offset: {shift_k: value}
  space-heat: {flow_c: value}
  space-rest: {flow_c: 20}
  tank-setpoint: {tank_c: value}
