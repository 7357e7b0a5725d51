title: Sungrow SH hybrid inverters
setup: Needs firmware that reports the battery's power at 5213.
abandoned: "**A hold, and a forced charge or discharge, stays.** No time-out is known."
word_order: low-first
pause_seconds: 0.03   # for the WiNet-S dongle
readings:
  soc: {input: 13022, scale: 0.001}
  battery_kw: {input: 5213, type: s32, scale: -0.001}
  pv_kw: {input: 5016, type: u32, scale: 0.001}
  grid_kw: {input: 13009, type: s32, scale: -0.001, missing: 0x7FFFFFFF}
settings:
  command: {holding: 13050, wears: true, release: 204}   # 170 charges, 187 discharges, 204 stops
  ems_mode: {holding: 13049, wears: true, release: original, forced: 2, default: 0}
  power_kw: {holding: 13051, scale: 0.001, wears: true, release: original}
  discharge_limit_kw: {holding: 33047, scale: 0.01, wears: true, release: original}
intents:
  battery-hold: {discharge_limit_kw: 0.01}
  battery-charge: {ems_mode: 2, command: 170, power_kw: value}
  battery-discharge: {ems_mode: 2, command: 187, power_kw: value}
