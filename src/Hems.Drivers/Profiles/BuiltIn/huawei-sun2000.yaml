title: Huawei SUN2000 with LUNA2000
setup: It takes one client only. A direct connection may need port 6607 and unit 0.
abandoned: A forced charge or discharge ends after 2 minutes. **A hold stays.**
timeout_seconds: 10
settle_seconds: 1
pause_seconds: 0.05
readings:
  soc: {holding: 37760, scale: 0.001, missing: 0xFFFF}
  battery_kw: {holding: 37765, type: s32, scale: 0.001, missing: &none [0x7FFFFFFF, 0x80000000]}
  pv_kw: {holding: 32064, type: s32, scale: 0.001, missing: *none}
  grid_kw: {holding: 37113, type: s32, scale: -0.001, missing: *none}
settings:
  command: {holding: 47100, repeat_seconds: 30, release: 0}
  discharge_limit_kw: {holding: 47077, type: u32, scale: 0.001, wears: true, release: original}
  grid_charging: {holding: 47087, wears: true, release: original}
  charge_kw: {holding: 47247, type: u32, scale: 0.001, release: original}
  discharge_kw: {holding: 47249, type: u32, scale: 0.001, release: original}
  minutes: {holding: 47083, release: original}
  by_charge: {holding: 47246, release: original}
intents:
  battery-hold: {discharge_limit_kw: 0}
  battery-charge: {grid_charging: 1, charge_kw: value, minutes: 2, by_charge: 0, command: 1}
  battery-discharge: {discharge_kw: value, minutes: 2, by_charge: 0, command: 2}
