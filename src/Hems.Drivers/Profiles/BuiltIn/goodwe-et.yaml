title: GoodWe ET and related hybrid inverters
setup: If it has an export limit, give that as grid.max_export_kw.
abandoned: "**A hold, a forced charge or discharge, and an export limit stay.** No time-out is known."
unconfirmed: The modes for an exact power, 11 and 12, and the export limit rest on one source.
unit: 247
stays: [battery, export-limit]
readings:
  soc: {holding: 37007, scale: 0.01}
  battery_kw: {holding: 35182, type: s32, scale: -0.001}
  grid_kw: {holding: 36025, type: s32, scale: -0.001}
  pv_kw:
    - {holding: 35105, type: u32, scale: 0.001, missing: 0xFFFFFFFF, optional: true}
    - {holding: 35109, type: u32, scale: 0.001, missing: 0xFFFFFFFF, optional: true}
    - {holding: 35113, type: u32, scale: 0.001, missing: 0xFFFFFFFF, optional: true}
    - {holding: 35117, type: u32, scale: 0.001, missing: 0xFFFFFFFF, optional: true}
settings:
  mode: {holding: 47511, wears: true, release: original, forced: 2, default: 1}
  power_kw: {holding: 47512, scale: 0.001, wears: true, release: original}
  export_limited: {holding: 47509, wears: true, release: original}
  export_kw: {holding: 47510, scale: 0.001, wears: true, release: original}
intents:   # mode 2 charges from PV, and that much from the grid on top
  battery-hold: {power_kw: 0, mode: 2}
  battery-charge: {power_kw: value, mode: 11}
  battery-discharge: {power_kw: value, mode: 12}
  export-limit: {export_kw: value, export_limited: 1}
