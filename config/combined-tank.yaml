# An older house with radiators, a combined tank, collectors and a rod, and district heat beside a small heat pump.
version: 1
site: {id: combined-tank, latitude: 51.296, longitude: 6.769, time_zone: Europe/Berlin}
zones:
  - name: house
    room_capacity_kwh_k: 14
    radiators: {rated_kw: 18}
    loss_w_k: 220
    internal_gain_w: 400
    windows:
      - {area_m2: 10, azimuth_deg: 180, unshaded: 0.75}
      - {area_m2: 6, azimuth_deg: 0, unshaded: 0.75}
heat_pump: {control: power, max_heat_kw: 6}
hot_water: {volume_l: 300}
buffer: {volume_l: 500, max_c: 55, combined: true}
collector: {area_m2: 5, tilt_deg: 45, azimuth_deg: 180}
immersion_heater: {power_kw: 3, modulates: true}
district_heat: {power_kw: 6, price_per_kwh: 0.14}
# Or electricity, where no pipe comes to the house: direct_heat: {power_kw: 6}
household: {annual_kwh: 3312}
pv:
  - {peak_kw: 7, tilt_deg: 45, azimuth_deg: 180}
tariff:
  import: {price_per_kwh: 0.30}
  export: {price_per_kwh: 0.08}
