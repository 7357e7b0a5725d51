# PV and a battery on a Kostal hybrid inverter, without a heat pump. The battery is charged in cheap hours and saved
# for dear ones. See "PV and a battery" in docs/recipes.md. Replace the figures and the address.
version: 1
site: {id: pv-battery, latitude: 51.296, longitude: 6.769, time_zone: Europe/Berlin}
control:
  mode: observe    # plans, and steers nothing. Set it to mpc once the plans look right
  learning: true   # corrects the forecast of PV by what is measured
household: {annual_kwh: 4500}
pv:
  - {peak_kw: 6, tilt_deg: 35, azimuth_deg: 120}
  - {peak_kw: 4, tilt_deg: 35, azimuth_deg: 300}
battery:
  capacity_kwh: 10
  max_charge_kw: 5
  max_discharge_kw: 5
  hybrid_inverter_kw: 8.5   # the AC power that PV and battery share
  grid_charging: true       # only if your contract and the battery's warranty allow it
tariff:
  import: {spot: true, surcharge_per_kwh: 0.15, vat: 0.19}
  export: {price_per_kwh: 0.08}
forecast:
  weather: {provider: open-meteo}
  prices: {provider: energy-charts, zone: DE-LU}
web: {listen: "0.0.0.0:8080", resident_token_file: resident-token.secret}
devices:
  - {name: inverter, profile: kostal-plenticore, modbus: "tcp://inverter.local:1502"}   # with its meter
