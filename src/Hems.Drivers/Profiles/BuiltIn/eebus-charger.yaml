title: A charger with EEBUS that takes a limit on consumption (LPC)
setup: "[Pair it](eebus.md#a-heat-pump-or-a-charger) by its `ski`."
abandoned: It falls back to the safe current within 3 minutes, for its failsafe duration of 2 to 24 hours. **It may then charge without a limit.**
bus: eebus
parameters: {safe_a: 6}
readings:
  car_kw: {read: Measurement, field: acPowerTotal}
settings:   # it is sent as the power of that current on the car's phases
  current_a: {write: value, min: 0, step: 0.1, repeat_seconds: 60, expires_seconds: 180, release: "{safe_a}"}
intents:
  car-charge: {current_a: value}
  car-pause: {current_a: 0}
