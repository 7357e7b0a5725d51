title: A heat pump with EEBUS that takes a limit on consumption (LPC)
setup: "[Pair it](eebus.md#a-heat-pump-or-a-charger) by its `ski`."
abandoned: "A limit or block ends within 3 minutes. **Its own failsafe limit then holds**, for 2 to 24 hours or until Hems is back."
bus: eebus
readings:
  heat_pump_kw: {read: Measurement, field: acPowerTotal}
settings:   # both go into one write
  limit_active: {write: isLimitActive, release: 0}
  limit_kw: {write: value, min: 0, repeat_seconds: 60, expires_seconds: 180}
intents:
  grid-limit: {limit_kw: value, limit_active: 1}
  block: {limit_kw: 0, limit_active: 1}
