title: Fox ESS H3 Pro and H3 Smart
setup: While it is held, the battery may take no PV either.
abandoned: Battery commands end after a minute.
unit: 247
writes_together: true
unconfirmed: Whether the power is the battery's or the inverter's is not known. The time-out is repeated with each command, outside the budget, although its storage is not known.
readings:
  soc: {holding: 37612, scale: 0.01}
  battery_kw: {holding: 39237, type: s32, scale: -0.001}
  grid_kw:
    - {holding: 38816, type: s32, scale: -0.0001}
    - {holding: 38818, type: s32, scale: -0.0001}
    - {holding: 38820, type: s32, scale: -0.0001}
  pv_kw:
    - {holding: 39279, type: s32, scale: 0.001}
    - {holding: 39281, type: s32, scale: 0.001, optional: true}
    - {holding: 39283, type: s32, scale: 0.001, optional: true}
    - {holding: 39285, type: s32, scale: 0.001, optional: true}
    - {holding: 39287, type: s32, scale: 0.001, optional: true}
    - {holding: 39289, type: s32, scale: 0.001, optional: true}
settings:
  enabled: {holding: 46001, repeat_seconds: 15, expires_seconds: 60, release: 0}
  timeout_seconds: {holding: 46002, release: original, reverts: true}
  discharge_kw: {holding: 46003, type: s32, scale: 0.001, repeat_seconds: 15, expires_seconds: 60}
intents:
  battery-hold: {timeout_seconds: 60, enabled: 1, discharge_kw: 0}
  battery-charge: {timeout_seconds: 60, enabled: 1, discharge_kw: -value}
  battery-discharge: {timeout_seconds: 60, enabled: 1, discharge_kw: value}
