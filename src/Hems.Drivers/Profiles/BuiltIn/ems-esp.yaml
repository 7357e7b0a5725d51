title: Bosch CS5800i and 6800i, and Buderus WLW176i and 186i, through EMS-ESP over HTTP
setup: Give its access token as token. For SG Ready, set the unit's inputs 1 and 4 to that, and leave them unwired. The parameter tank names the stop temperature of the hot-water mode in use.
abandoned: "**The SG Ready state stays**, also a block, and so do setpoints and a power limit."
unconfirmed: SG Ready by inverting inputs 1 and 4, the hot-water stop temperature and the power limit each rest on one source. Whether writes reach EEPROM is disputed.
bus: http
parameters: {tank: comfstop}
timeout_seconds: 5
readings:
  outdoor_c: {read: /api/boiler, field: outdoortemp}
  flow_c: {read: /api/boiler, field: curflowtemp}
  return_c: {read: /api/boiler, field: rettemp}
  tank_c: {read: /api/boiler, field: dhw.curtemp}
  heat_pump_kw: {read: /api/boiler, field: hpcurrpower, scale: 0.001}
  compressor_running: {read: /api/boiler, field: hpcompon}
settings:   # an x leaves an option of the input as it is
  block_input: {read: /api/boiler, field: hpin1opt, first_character: true, write: /api/boiler/hpin1opt,
    body: '{"value":"{value}xxxxxxxxxxxxxx"}', interlocked: true, wears: true, release: original, default: 0}
  raise_input: {read: /api/boiler, field: hpin4opt, first_character: true, write: /api/boiler/hpin4opt,
    body: '{"value":"{value}xxxxxxxxxxx"}', interlocked: true, wears: true, release: original, default: 0}
  room_c: {read: /api/thermostat, field: hc1.seltemp, write: /api/thermostat/hc1.seltemp, body: '{"value":{value}}',
    relative: true, min: 5, max: 30, step: 0.5, wears: true, release: original}
  tank_c: {read: /api/boiler, field: "dhw.{tank}", write: "/api/boiler/dhw.{tank}", body: '{"value":{value}}',
    min: 40, max: 65, step: 1, wears: true, release: original}
  limit_kw: {read: /api/boiler, field: hppowerlimit, write: /api/boiler/hppowerlimit, body: '{"value":{value}}',
    scale: 0.001, min: 0.1, step: 0.1, wears: true, release: original}
intents:   # 1 K of room moves a usual curve by about 2 K
  sg-blocked: {block_input: 1}
  sg-raised: {raise_input: 1}
  sg-forced: {raise_input: 1}
  curve-offset: {room_c: value / 2}
  tank-setpoint: {tank_c: value}
  grid-limit: {limit_kw: value}
