title: Solis hybrid inverters
setup: While it is held, the battery takes no PV either.
abandoned: Battery commands end after 5 minutes.
unconfirmed: The time-out, and that charging at 0 W holds the battery, rest on one source each. The time-out is repeated with each command, outside the budget, although its storage is not known.
writes_together: true   # it ignores what does not follow the mode
readings:
  pv_kw: {input: 33057, type: u32, scale: 0.001}
  soc: {input: 33139, scale: 0.01}
  battery_kw: {input: 33149, type: s32, scale: 0.001, negative_if: discharging}
  grid_kw: {input: 33263, type: s32, scale: -0.001}
states:
  discharging: {input: 33135}
settings:
  timeout_minutes: {holding: 43282, release: original, reverts: true}
  mode: {holding: 43135, repeat_seconds: 60, expires_seconds: 300, release: 0}
  charge_kw: {holding: 43136, scale: 0.01, repeat_seconds: 60, expires_seconds: 300}
  discharge_kw: {holding: 43129, scale: 0.01, repeat_seconds: 60, expires_seconds: 300}
intents:
  battery-hold: {mode: 1, charge_kw: 0, timeout_minutes: 5}
  battery-charge: {mode: 1, charge_kw: value, timeout_minutes: 5}
  battery-discharge: {mode: 2, discharge_kw: value, timeout_minutes: 5}
