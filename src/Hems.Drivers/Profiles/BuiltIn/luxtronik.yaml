title: Luxtronik 2.1 heat pump controller
setup: Needs firmware 3.90.3 or later, with the smart home interface enabled, and 3.92 for a block that surely stops it. If floors lie behind its mixers and there is no buffer, set the parameters mixer_1 to mixer_3 for those.
abandoned: It drops our settings after 10 minutes without Modbus access. Another client's reads keep them alive.
unconfirmed: The locks and the mixers' setpoints rest on one source. No source says that a limit of 0 kW stops the unit.
parameters: {mixer_1: false, mixer_2: false, mixer_3: false}
port: 502
unit: 1
readings:
  outdoor_c: {input: 10108, type: s16, scale: 0.1, missing: 0x7FFF}
  tank_c: {input: 10120, type: s16, scale: 0.1, missing: 0x7FFF}
  flow_c: {input: 10105, scale: 0.1, missing: 0x7FFF}
  return_c: {input: 10100, scale: 0.1, missing: 0x7FFF}
  thermal_kw: {input: 10300, type: s16, scale: 0.1, missing: 0x7FFF}
  heat_pump_kw: {input: 10301, scale: 0.1, missing: 0x7FFF}
  compressor_running: {input: 10000, mask: 3, missing: 0x7FFF}
states:
  hottest_tank_c: {input: 10123, type: s16, scale: 0.1, min: 30, missing: 0x7FFF}
  min_rest_minutes: {input: 10203, missing: 0x7FFF}
  min_run_minutes: {input: 10204, missing: 0x7FFF}
settings:   # all are volatile, and are released to the values that the unit starts with
  heating_lock: {holding: 10050, missing: 0x7FFF, optional: true, release: 0}
  hot_water_lock: {holding: 10051, missing: 0x7FFF, optional: true, release: 0}
  heating_mode: {holding: 10000, release: 0}
  return_c: {holding: 10001, scale: 0.1, min: 15, max: 75, release: 35}
  hot_water_mode: {holding: 10005, release: 0}
  hot_water_c: {holding: 10006, scale: 0.1, min: 30, max: 75, at_most: hottest_tank_c, release: 40}
  limit_mode: {holding: 10040, release: 0}
  limit_kw: {holding: 10041, scale: 0.1, min: 0, max: 30, release: 30}
  mixer_1_mode: {holding: 10010, release: 0, used: "{mixer_1}"}
  mixer_1_c: {holding: 10011, scale: 0.1, min: 20, max: 65, release: 35, used: "{mixer_1}"}
  mixer_2_mode: {holding: 10020, release: 0, used: "{mixer_2}"}
  mixer_2_c: {holding: 10021, scale: 0.1, min: 20, max: 65, release: 35, used: "{mixer_2}"}
  mixer_3_mode: {holding: 10030, release: 0, used: "{mixer_3}"}
  mixer_3_c: {holding: 10031, scale: 0.1, min: 20, max: 65, release: 35, used: "{mixer_3}"}
intents:   # the unit regulates its return, about 4 K below the flow
  space-heat: {return_c: value - 4, heating_mode: 1,
    mixer_1_c: value, mixer_1_mode: 1, mixer_2_c: value, mixer_2_mode: 1, mixer_3_c: value, mixer_3_mode: 1}
  space-rest: {return_c: 15, heating_mode: 1,
    mixer_1_c: 20, mixer_1_mode: 1, mixer_2_c: 20, mixer_2_mode: 1, mixer_3_c: 20, mixer_3_mode: 1}
  cooling-season: {return_c: 15, heating_mode: 1}   # so that a cool night brings no heat
  tank-setpoint: {hot_water_c: value, hot_water_mode: 1}
  power-limit: {limit_kw: value, limit_mode: 1}   # advice, which the unit drops when the house or the tank is cold
  grid-limit: {limit_kw: value, limit_mode: 2}   # binding
  block: {limit_kw: 0, limit_mode: 2, heating_lock: 1, hot_water_lock: 1}
