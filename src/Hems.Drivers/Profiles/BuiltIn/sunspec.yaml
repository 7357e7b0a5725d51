title: Any SunSpec inverter or meter, found by discovery
setup: PV is taken from the inverter's AC power, so a hybrid inverter needs a profile of its own. Check that import reads positive.
abandoned: Battery commands and export limits revert after 2 minutes, if the device honours its revert timer.
unconfirmed: Some devices refuse or ignore the revert timer. Battery commands are then held back, unless may_stay has battery. The export limit's timer is written outside the budget, although its storage is not known.
readings:   # a device has one model, by its phases, in integers or floats
  pv_kw:
    - {model: 101, holding: 14, type: s16, scale_factor: 15, scale: 0.001}
    - {model: 102, holding: 14, type: s16, scale_factor: 15, scale: 0.001}
    - {model: 103, holding: 14, type: s16, scale_factor: 15, scale: 0.001}
    - {model: 111, holding: 22, type: f32, scale: 0.001}
    - {model: 112, holding: 22, type: f32, scale: 0.001}
    - {model: 113, holding: 22, type: f32, scale: 0.001}
  grid_kw:
    - {model: 201, holding: 18, type: s16, scale_factor: 22, scale: 0.001}
    - {model: 202, holding: 18, type: s16, scale_factor: 22, scale: 0.001}
    - {model: 203, holding: 18, type: s16, scale_factor: 22, scale: 0.001}
    - {model: 211, holding: 28, type: f32, scale: 0.001}
    - {model: 212, holding: 28, type: f32, scale: 0.001}
    - {model: 213, holding: 28, type: f32, scale: 0.001}
  soc: {model: 124, holding: 8, scale_factor: 22, scale: 0.01}
  max_kw: {model: 124, holding: 2, scale_factor: 18, scale: 0.001}
  inverter_kw: {model: 121, holding: 2, scale_factor: 22, scale: 0.001}
settings:   # rates are shares of max_kw
  mode: {model: 124, holding: 5, repeat_seconds: 30, expires_seconds: 120, release: 0}
  out_rate: {model: 124, holding: 12, type: s16, scale_factor: 25, scale: 0.01, min: -1, max: 1,
    release: original, default: 1, reverts: true}
  in_rate: {model: 124, holding: 13, type: s16, scale_factor: 25, scale: 0.01, min: -1, max: 1,
    release: original, default: 1, reverts: true}
  revert_seconds: {model: 124, holding: 15, timer: true, wears: true, release: original}
  grid_charging: {model: 124, holding: 17, wears: true, release: original}
  output_limited: {model: 123, holding: 9, repeat_seconds: 30, release: original, reverts: true}
  output_revert_seconds: {model: 123, holding: 7, release: original}
  output_share: {model: 123, holding: 5, scale_factor: 23, scale: 0.01, min: 0, max: 1, release: original, reverts: true}
intents:
  export-limit: {output_revert_seconds: 120, output_share: value + pv_kw + grid_kw / inverter_kw, output_limited: 1}
  battery-hold: {revert_seconds: 120, out_rate: 0, in_rate: 1, mode: 2}
  battery-limit-charge: {revert_seconds: 120, out_rate: 1, in_rate: value / max_kw, mode: 1}
  battery-charge: {grid_charging: 1, revert_seconds: 120, out_rate: -value / max_kw, in_rate: 1, mode: 2}
  battery-discharge: {revert_seconds: 120, out_rate: 1, in_rate: -value / max_kw, mode: 1}
