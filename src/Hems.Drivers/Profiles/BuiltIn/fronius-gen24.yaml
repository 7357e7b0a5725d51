title: Fronius GEN24, with its meter as unit 200
setup: Allow Modbus control and grid charging, and turn off the Energy Cost Assistant and battery schedules.
abandoned: Battery commands revert after 2 minutes, if it honours its revert timer. Another client's reads may keep them alive.
unconfirmed: Sources disagree on whether its revert timer works. If it refuses the timer, battery commands are held back, unless may_stay has battery.
readings:   # model 160 has the strings as modules 1 and 2, charging as 3 and discharging as 4
  pv_kw:
    - {model: 160, holding: 21, scale_factor: 4, scale: 0.001}
    - {model: 160, holding: 41, scale_factor: 4, scale: 0.001}
  battery_kw:
    - {model: 160, holding: 61, scale_factor: 4, scale: 0.001}
    - {model: 160, holding: 81, scale_factor: 4, scale: -0.001}
  grid_kw:
    - {unit: 200, model: 201, holding: 18, type: s16, scale_factor: 22, scale: 0.001}
    - {unit: 200, model: 202, holding: 18, type: s16, scale_factor: 22, scale: 0.001}
    - {unit: 200, model: 203, holding: 18, type: s16, scale_factor: 22, scale: 0.001}
    - {unit: 200, model: 211, holding: 28, type: f32, scale: 0.001}
    - {unit: 200, model: 212, holding: 28, type: f32, scale: 0.001}
    - {unit: 200, model: 213, holding: 28, type: f32, scale: 0.001}
  soc: {model: 124, holding: 8, scale_factor: 22, scale: 0.01}
  max_kw: {model: 124, holding: 2, scale_factor: 18, scale: 0.001}
settings:   # rates are shares of max_kw
  mode: {model: 124, holding: 5, repeat_seconds: 30, expires_seconds: 120, release: 0}
  out_rate: {model: 124, holding: 12, type: s16, scale_factor: 25, scale: 0.01, min: -1, max: 1,
    release: original, default: 1, reverts: true}
  in_rate: {model: 124, holding: 13, type: s16, scale_factor: 25, scale: 0.01, min: -1, max: 1,
    release: original, default: 1, reverts: true}
  revert_seconds: {model: 124, holding: 15, timer: true, wears: true, release: original}
  grid_charging: {model: 124, holding: 17, wears: true, release: original}
intents:
  battery-hold: {revert_seconds: 120, out_rate: 0, in_rate: 1, mode: 2}
  battery-limit-charge: {revert_seconds: 120, out_rate: 1, in_rate: value / max_kw, mode: 1}
  battery-charge: {grid_charging: 1, revert_seconds: 120, out_rate: -value / max_kw, in_rate: 1, mode: 2}
  battery-discharge: {revert_seconds: 120, out_rate: 1, in_rate: -value / max_kw, mode: 1}
