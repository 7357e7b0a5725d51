title: SMA Sunny Tripower Smart Energy
setup: Enable Modbus TCP, and turn off forecast-based charging. Give the battery's true max_charge_kw and max_discharge_kw, which are written for hands off.
abandoned: It returns to its own control after a time-out, whose length is not known.
unconfirmed: The battery's window rests on one source. That registers which can only be written do not wear its flash is an owner's reading of SMA's manual. They are repeated outside the budget.
unit: 3
write_function: 16
writes_together: true
parameters: {max_charge_kw: 5, max_discharge_kw: 5}
readings:
  soc: {holding: 30845, type: u32, scale: 0.01, missing: 0xFFFFFFFF}
  battery_kw:
    - {input: 31393, type: u32, scale: 0.001, missing: 0xFFFFFFFF}
    - {input: 31395, type: u32, scale: -0.001, missing: 0xFFFFFFFF}
  grid_kw:
    - {input: 30865, type: s32, scale: 0.001, missing: 0x80000000}
    - {input: 30867, type: s32, scale: -0.001, missing: 0x80000000}
  pv_kw:   # a string has no value at night
    - {holding: 30773, type: s32, scale: 0.001, missing: 0x80000000, optional: true}
    - {holding: 30961, type: s32, scale: 0.001, missing: 0x80000000, optional: true}
    - {holding: 30967, type: s32, scale: 0.001, missing: 0x80000000, optional: true}
settings:   # mode 2424 is its own control within these limits, and 2289 charges
  mode: {holding: 40236, type: u32, write_only: true, repeat_seconds: 30, release: 2424}
  least_charge_kw: {holding: 40793, type: u32, scale: 0.001, write_only: true, release: 0}
  most_charge_kw: {holding: 40795, type: u32, scale: 0.001, write_only: true, release: "{max_charge_kw}"}
  least_discharge_kw: {holding: 40797, type: u32, scale: 0.001, write_only: true, release: 0}
  most_discharge_kw: {holding: 40799, type: u32, scale: 0.001, write_only: true, release: "{max_discharge_kw}"}
  grid_kw: {holding: 40801, type: s32, scale: 0.001, write_only: true, release: 0}
intents:
  battery-hold: {mode: 2424, least_charge_kw: 0, most_charge_kw: "{max_charge_kw}", least_discharge_kw: 0, most_discharge_kw: 0, grid_kw: 0}
  battery-limit-charge: {mode: 2424, least_charge_kw: 0, most_charge_kw: value, least_discharge_kw: 0, most_discharge_kw: "{max_discharge_kw}", grid_kw: 0}
  battery-charge: {mode: 2289, least_charge_kw: value, most_charge_kw: value, least_discharge_kw: 0, most_discharge_kw: 0, grid_kw: 0}
