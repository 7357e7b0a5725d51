# No heat pump. The PV shares its inverter with one battery, and a second battery has an inverter of its own.
version: 1
site: {id: solar-home, latitude: 51.296, longitude: 6.769, time_zone: Europe/Berlin}
household: {annual_kwh: 4500}
pv:
  - {peak_kw: 9.8}
battery: {capacity_kwh: 10, hybrid_inverter_kw: 5, grid_charging: true}
batteries:
  - {name: garage, capacity_kwh: 5}
tariff:
  import: {spot: true, surcharge_per_kwh: 0.15, vat: 0.19}
  export: {price_per_kwh: 0.08}
