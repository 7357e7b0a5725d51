title: Fox ESS H1
setup: The sign of its grid power is not known, so add a meter. While it is held, the battery may take no PV either.
abandoned: Battery commands end after a minute.
unit: 247
writes_together: true
unconfirmed: Its remote control rests on one source. Whether the power is the battery's or the inverter's is not known. The time-out is repeated with each command, outside the budget, although its storage is not known.
readings:
  soc: {holding: 31024, scale: 0.01}
  battery_kw: {holding: 31022, type: s16, scale: -0.001}
  pv_kw:
    - {holding: 31002, type: s16, scale: 0.001}
    - {holding: 31005, type: s16, scale: 0.001}
settings:
  enabled: {holding: 44000, repeat_seconds: 15, expires_seconds: 60, release: 0}
  timeout_seconds: {holding: 44001, release: original, reverts: true}
  discharge_kw: {holding: 44002, type: s16, scale: 0.001, repeat_seconds: 15, expires_seconds: 60}
intents:
  battery-hold: {timeout_seconds: 60, enabled: 1, discharge_kw: 0}
  battery-charge: {timeout_seconds: 60, enabled: 1, discharge_kw: -value}
  battery-discharge: {timeout_seconds: 60, enabled: 1, discharge_kw: value}
