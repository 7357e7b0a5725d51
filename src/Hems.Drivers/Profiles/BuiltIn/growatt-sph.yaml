title: Growatt SPH
setup: Hems uses its first slot of battery first, and puts that back. Give the battery's true max_charge_kw, of which the rate is a share.
abandoned: "**A hold and a forced charge stay.** No time-out is known."
unconfirmed: The slot's times and the rate of charging rest on one source each.
write_function: 16
stays: [battery]
parameters: {max_charge_kw: 3}
readings:
  pv_kw: {input: 1, type: u32, scale: 0.0001}
  battery_kw:
    - {input: 1011, type: u32, scale: 0.0001}
    - {input: 1009, type: u32, scale: -0.0001}
  soc: {input: 1014, scale: 0.01}
  grid_kw:
    - {input: 1021, type: u32, scale: 0.0001}
    - {input: 1029, type: u32, scale: -0.0001}
settings:
  battery_first: {holding: 1100, block: [0, 5947, value], wears: true, release: original}   # from 00:00 to 23:59
  grid_charging: {holding: 1092, wears: true, release: original}
  charge_share: {holding: 1090, scale: 0.01, min: 0.01, max: 1, wears: true, release: original}
intents:
  battery-hold: {grid_charging: 0, battery_first: 1}
  battery-charge: {charge_share: "value / {max_charge_kw}", grid_charging: 1, battery_first: 1}
