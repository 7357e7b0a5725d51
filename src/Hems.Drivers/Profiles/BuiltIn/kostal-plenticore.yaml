title: Kostal Plenticore hybrid inverter
setup: An installer must enable external battery control, with a time-out of 30 to 60 s. Its meter must be at sensor position 2, the grid connection; at position 1 it gives the home's use as the grid's power.
abandoned: It returns to its own control after its time-out. For as long, the battery stands still after each forced charge or discharge.
port: 1502
unit: 71
word_order: low-first
word_order_register: 5
write_function: 16
readings:
  soc: {holding: 514, scale: 0.01}
  battery_kw: {holding: 582, type: s16, scale: -0.001}
  grid_kw: {holding: 252, type: f32, scale: 0.001}
  pv_kw: {holding: 1066, type: f32, scale: 0.001}
settings:   # 0 in 1034 is a setpoint too, which ends only when nothing has been written for the time-out
  discharge_kw: {holding: 1034, type: f32, scale: 0.001, repeat_seconds: 10, release: 0, silence_seconds: 65}
  charge_limit_kw: {holding: 1038, type: f32, scale: 0.001, repeat_seconds: 10, release: original}
  discharge_limit_kw: {holding: 1040, type: f32, scale: 0.001, repeat_seconds: 10, release: original}
intents:
  battery-hold: {discharge_limit_kw: 0}
  battery-limit-charge: {charge_limit_kw: value}
  battery-charge: {discharge_kw: -value}
  battery-discharge: {discharge_kw: value}
