title: SolaX hybrid inverters, generation 4 and later
setup: The line is 19200 baud. While it is held, the battery takes no PV either.
abandoned: Battery commands end after a minute.
unconfirmed: The layout of the remote-control block, and that its power is the inverter's at the AC side, rest on one source.
baud: 19200
word_order: low-first
readings:
  pv_kw:
    - {input: 10, scale: 0.001}
    - {input: 11, scale: 0.001}
  battery_kw: {input: 22, type: s16, scale: 0.001}
  soc: {input: 28, scale: 0.01}
  grid_kw: {input: 70, type: s32, scale: -0.001}
settings:   # mode, kind, power, reactive power, duration, five unused registers and time-out. It is not kept in EEPROM
  inward_kw: {holding: 124, type: s32, scale: 0.001, block: [1, 1, value, 0, 0, 60, 0, 0, 0, 0, 0, 60], write_only: true,
    repeat_seconds: 15, expires_seconds: 60, release: [0, 1, 0, 0, 0, 0, 60, 0, 0, 0, 0, 0, 60]}
intents:
  battery-hold: {inward_kw: -pv_kw}
  battery-charge: {inward_kw: value - pv_kw}
  battery-discharge: {inward_kw: -value - pv_kw}
