title: A heat pump that Home Assistant knows
bus: home-assistant
readings:
  outdoor_c: {entity: sensor.outdoor}
  heat_pump_kw: {entity: sensor.pump_power, in: kW}
settings:
  boost: {entity: switch.boost, wears: true, release: original}
  mode: {entity: select.mode, words: {0: "off", 1: eco}, wears: true, release: original}
  shift_k: {entity: number.shift, relative: true, min: -5, max: 5, wears: true, release: original}
  tank_c: {entity: number.tank, wears: true, release: original}
intents:
  sg-blocked: {mode: 0}
  sg-raised: {boost: 1}
  curve-offset: {shift_k: value}
  tank-setpoint: {tank_c: value}
