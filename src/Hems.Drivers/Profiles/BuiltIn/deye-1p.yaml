title: Deye and Sunsynk single-phase hybrid inverters
setup: Set the parameter battery_v to the battery's nominal voltage. No way to charge it from the grid is known.
abandoned: "**A hold and a limit stay.**"
unconfirmed: The whole map rests on one source.
write_function: 16
stays: [battery, export-limit]
parameters: {battery_v: 51.2}
readings:
  soc: {holding: 184, scale: 0.01}
  battery_kw: {holding: 190, type: s16, scale: -0.001}
  grid_kw: {holding: 169, type: s16, scale: 0.001}
  pv_kw:
    - {holding: 186, scale: 0.001}
    - {holding: 187, scale: 0.001}
settings:   # currents are in kA, which is kW over V. None is ever set above the owner's, which protects the battery
  charge_current: {holding: 210, scale: 0.001, at_most: original, wears: true, release: original}
  discharge_current: {holding: 211, scale: 0.001, wears: true, release: original}
  export_kw: {holding: 245, scale: 0.001, at_most: original, wears: true, release: original}
intents:
  battery-hold: {discharge_current: 0}
  battery-limit-charge: {charge_current: "value / {battery_v}"}
  export-limit: {export_kw: value}
