title: Huawei SUN2000 with LUNA2000
setup: It takes one client only. Use RS-485, or a Smart Dongle with Modbus TCP unrestricted. A direct connection, on port 6607 as unit 0, mostly wants an installer's login before a write, which Hems cannot give; there it only reads.
abandoned: A forced charge or discharge ends after 2 minutes. **A hold stays.**
unconfirmed: Forced discharge rests on one source. The command is repeated as its own duration demands, outside the budget, although its storage is not known.
timeout_seconds: 10
settle_seconds: 1
pause_seconds: 0.05
readings:
  soc: {holding: 37760, scale: 0.001, missing: 0xFFFF}
  battery_kw: {holding: 37765, type: s32, scale: 0.001, missing: &none [0x7FFFFFFF, 0x80000000]}
  pv_kw: {holding: 32064, type: s32, scale: 0.001, missing: *none}
  grid_kw: {holding: 37113, type: s32, scale: -0.001, missing: *none}
states:
  rated_charge_kw: {holding: 37046, type: u32, scale: 0.001, min: 0.1, missing: 0xFFFFFFFF}
  rated_discharge_kw: {holding: 37048, type: u32, scale: 0.001, min: 0.1, missing: 0xFFFFFFFF}
settings:
  command: {holding: 47100, repeat_seconds: 30, expires_seconds: 120, release: 0}
  discharge_limit_kw: {holding: 47077, type: u32, scale: 0.001, wears: true, release: original}
  grid_charging: {holding: 47087, wears: true, release: original}
  charge_kw: {holding: 47247, type: u32, scale: 0.001, at_most: rated_charge_kw, wears: true, release: original}
  discharge_kw: {holding: 47249, type: u32, scale: 0.001, at_most: rated_discharge_kw, wears: true, release: original}
  minutes: {holding: 47083, wears: true, release: original}
  by_charge: {holding: 47246, wears: true, release: original}
intents:
  battery-hold: {discharge_limit_kw: 0}
  battery-charge: {grid_charging: 1, charge_kw: value, minutes: 2, by_charge: 0, command: 1}
  battery-discharge: {discharge_kw: value, minutes: 2, by_charge: 0, command: 2}
