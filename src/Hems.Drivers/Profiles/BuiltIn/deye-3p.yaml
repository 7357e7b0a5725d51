title: Deye and Sunsynk three-phase hybrid inverters
setup: Set the parameter battery_v to the battery's nominal voltage. On a high-voltage model, set kw_per_step to 0.01.
abandoned: "**A hold, a limit and a forced charge stay**, and its timetable stays off after a charge."
unconfirmed: The limit on charging and the sequence for charging from the grid rest on one source each.
write_function: 16
stays: [battery, export-limit]
parameters: {battery_v: 51.2, kw_per_step: 0.001, max_soc: 1}
readings:
  soc: {holding: 588, scale: 0.01}
  battery_kw: {holding: 590, type: s16, scale: "-{kw_per_step}"}
  grid_kw: {holding: 625, type: s16, scale: 0.001}
  pv_kw:
    - {holding: 672, scale: "{kw_per_step}"}
    - {holding: 673, scale: "{kw_per_step}"}
    - {holding: 674, scale: "{kw_per_step}"}
    - {holding: 675, scale: "{kw_per_step}"}
settings:   # currents are in kA, which is kW over V. None is ever set above the owner's, which protects the battery
  timetable: {holding: 146, wears: true, release: original}
  grid_charging: {holding: 130, wears: true, release: original}
  start_soc: {holding: 127, scale: 0.01, wears: true, release: original}
  grid_current: {holding: 128, scale: 0.001, at_most: most_current, wears: true, release: original}
  charge_current: {holding: 108, scale: 0.001, at_most: original, wears: true, release: original}
  discharge_current: {holding: 109, scale: 0.001, wears: true, release: original}
  export_kw: {holding: 143, scale: "{kw_per_step}", at_most: original, wears: true, release: original}
states:
  most_current: {holding: 108, scale: 0.001}
intents:
  battery-hold: {discharge_current: 0}
  battery-limit-charge: {charge_current: "value / {battery_v}"}
  battery-charge: {grid_current: "value / {battery_v}", start_soc: "{max_soc}", grid_charging: 1, timetable: 0}
  export-limit: {export_kw: value}
