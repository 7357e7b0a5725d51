title: SolarEdge with a battery and a meter
setup: Enable Modbus TCP. It takes one client only. If it has an export limit, give that as grid.max_export_kw.
abandoned: A battery command ends after 2 hours, and the inverter stays under remote control on self-use. **Its limits on charging, discharging and export may stay.**
unconfirmed: The time-out and the leave to charge from the grid rest on one source, which also warns of wear. Whether the time-out ends a limit is not known.
port: 1502
word_order: low-first
stays: [battery, export-limit]
readings:
  soc: {holding: 57732, type: f32, scale: 0.01, missing: &none [0xFF7FFFFF, 0x7F7FFFFF]}
  battery_kw: {holding: 57716, type: f32, scale: 0.001, missing: *none}
  grid_kw:
    - {model: 201, holding: 18, type: s16, scale_factor: 22, scale: -0.001}
    - {model: 202, holding: 18, type: s16, scale_factor: 22, scale: -0.001, otherwise: true}
    - {model: 203, holding: 18, type: s16, scale_factor: 22, scale: -0.001, otherwise: true}
  pv_kw:   # what reaches the inverter, and what goes into the battery before it
    - {model: 101, holding: 31, type: s16, scale_factor: 32, scale: 0.001}
    - {model: 103, holding: 31, type: s16, scale_factor: 32, scale: 0.001}
    - {holding: 57716, type: f32, scale: 0.001, optional: true, missing: *none}
settings:
  command: {holding: 57357, wears: true, repeat_seconds: 5400, expires_seconds: 7200, release: original, reverts: true}
  charge_limit_kw: {holding: 57358, type: f32, scale: 0.001, at_most: original, wears: true, release: original}
  discharge_limit_kw: {holding: 57360, type: f32, scale: 0.001, at_most: original, wears: true, release: original, forced: 0}
  timeout_seconds: {holding: 57355, type: u32, wears: true, release: original}
  default_command: {holding: 57354, wears: true, release: original}
  grid_charging: {holding: 57349, wears: true, release: original}
  control_mode: {holding: 57348, wait_seconds: 2, wears: true, release: original}
  export_limited: {holding: 57344, bits: 0x0001, wears: true, release: original}
  export_per_phase: {holding: 57345, wears: true, release: original}
  export_kw: {holding: 57346, type: f32, scale: 0.001, wears: true, release: original}
intents:   # control mode 4 is remote. Command 7 is self-use, 3 charges and 4 discharges
  battery-hold: {control_mode: 4, default_command: 7, timeout_seconds: 7200, command: 7, discharge_limit_kw: 0}
  battery-limit-charge: {control_mode: 4, default_command: 7, timeout_seconds: 7200, command: 7, charge_limit_kw: value}
  battery-charge: {control_mode: 4, grid_charging: 1, default_command: 7, timeout_seconds: 7200, charge_limit_kw: value, command: 3}
  battery-discharge: {control_mode: 4, default_command: 7, timeout_seconds: 7200, discharge_limit_kw: value, command: 4}
  export-limit: {export_kw: value, export_per_phase: 0, export_limited: 1}
