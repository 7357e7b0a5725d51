title: Victron GX with ESS
setup: Needs Venus OS 3.50 or later, with Dynamic ESS off.
abandoned: "**A hold stays, and so may a forced charge or discharge.** No time-out is known. A hold shows in the ESS menu as an inverter power limit of 0 W."
unconfirmed: The sequences for a forced charge or discharge rest on one source.
unit: 100
readings:
  soc: {holding: 843, scale: 0.01}
  battery_kw: {holding: 842, type: s16, scale: 0.001}
  grid_kw:
    - {holding: 820, type: s16, scale: 0.001}
    - {holding: 821, type: s16, scale: 0.001}
    - {holding: 822, type: s16, scale: 0.001}
  pv_kw:
    - {holding: 808, scale: 0.001}
    - {holding: 809, scale: 0.001}
    - {holding: 810, scale: 0.001}
    - {holding: 811, scale: 0.001}
    - {holding: 812, scale: 0.001}
    - {holding: 813, scale: 0.001}
    - {holding: 850, scale: 0.001}
settings:
  discharge_limit_kw: {holding: 2704, type: s16, scale: 0.01, wears: true, release: original}   # -1 is no limit
  discharge_pct: {holding: 2702, wears: true, release: original, forced: 0, default: 100}   # deprecated, and only put back
  grid_setpoint_kw: {holding: 2716, type: s32, scale: 0.001, release: 0}
intents:
  battery-hold: {discharge_limit_kw: 0}
  battery-charge: {grid_setpoint_kw: grid_kw + value - battery_kw}
  battery-discharge: {grid_setpoint_kw: grid_kw - value - battery_kw}
