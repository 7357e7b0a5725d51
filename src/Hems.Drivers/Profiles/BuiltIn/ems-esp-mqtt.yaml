title: Bosch CS5800i and 6800i, and Buderus WLW176i and 186i, through EMS-ESP over MQTT
setup: As for ems-esp, with the nested format. Its topic is usually ems-esp.
abandoned: "**The SG Ready state stays**, also a block, and so do setpoints and a power limit."
unconfirmed: As for ems-esp.
bus: mqtt
parameters: {tank: comfstop}
offline: {topic: status, payload: offline}
max_age_seconds: 900
timeout_seconds: 15
readings:
  outdoor_c: {read: boiler_data, field: outdoortemp}
  flow_c: {read: boiler_data, field: curflowtemp}
  return_c: {read: boiler_data, field: rettemp}
  tank_c: {read: boiler_data, field: dhw.curtemp}
  heat_pump_kw: {read: boiler_data, field: hpcurrpower, scale: 0.001}
  compressor_running: {read: boiler_data, field: hpcompon}
settings:   # an x leaves an option of the input as it is
  block_input: {read: boiler_data, field: hpin1opt, first_character: true, write: boiler/hpin1opt,
    body: "{value}xxxxxxxxxxxxxx", interlocked: true, wears: true, release: original, default: 0}
  raise_input: {read: boiler_data, field: hpin4opt, first_character: true, write: boiler/hpin4opt,
    body: "{value}xxxxxxxxxxx", interlocked: true, wears: true, release: original, default: 0}
  room_c: {read: thermostat_data, field: hc1.seltemp, write: thermostat/hc1.seltemp,
    relative: true, min: 5, max: 30, step: 0.5, wears: true, release: original}
  tank_c: {read: boiler_data, field: "dhw.{tank}", write: "boiler/dhw.{tank}", min: 40, max: 65, step: 1, wears: true, release: original}
  limit_kw: {read: boiler_data, field: hppowerlimit, write: boiler/hppowerlimit,
    scale: 0.001, min: 0.1, step: 0.1, wears: true, release: original}
intents:   # 1 K of room moves a usual curve by about 2 K
  sg-blocked: {block_input: 1}
  sg-raised: {raise_input: 1}
  sg-forced: {raise_input: 1}
  curve-offset: {room_c: value / 2}
  tank-setpoint: {tank_c: value}
  grid-limit: {limit_kw: value}
