title: Sigenergy SigenStor
setup: An installer must enable Modbus TCP.
abandoned: "**A hold, and a forced charge or discharge, stays.** No time-out is known."
unconfirmed: Remote control, its modes and its limits rest on one source.
unit: 247
stays: [battery]
readings:
  grid_kw: {holding: 30005, type: s32, scale: 0.001}
  soc: {holding: 30014, scale: 0.001}
  pv_kw: {holding: 30035, type: s32, scale: 0.001}
  battery_kw: {holding: 30037, type: s32, scale: 0.001}
settings:
  mode: {holding: 40031, wears: true, release: original}   # 4 charges and 5 discharges, each with PV first
  remote: {holding: 40029, wears: true, release: original}
  charge_limit_kw: {holding: 40032, type: u32, scale: 0.001, wears: true, release: original}
  discharge_limit_kw: {holding: 40034, type: u32, scale: 0.001, wears: true, release: original}
  cut_off_soc: {holding: 40048, scale: 0.001, wears: true, release: original}
intents:
  battery-hold: {cut_off_soc: 1}
  battery-charge: {charge_limit_kw: value, remote: 1, mode: 4}
  battery-discharge: {discharge_limit_kw: value, remote: 1, mode: 5}
