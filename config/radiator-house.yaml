# 160 m² from the 1970s with new windows and an insulated roof. Its radiators need about 50 °C at -10 °C, from a buffer.
version: 1
site: {id: radiator-house, latitude: 51.296, longitude: 6.769, time_zone: Europe/Berlin, currency: EUR}
control: {objective: cost, season: heating, learning: true}
zones:
  - name: house
    room_capacity_kwh_k: 16
    radiators: {rated_kw: 20}   # at 75/65/20 °C, as they were sized for the oil boiler
    loss_w_k: 260
    internal_gain_w: 450
    windows:
      - {area_m2: 11, azimuth_deg: 180, unshaded: 0.7}
      - {area_m2: 5, azimuth_deg: 90, unshaded: 0.7}
      - {area_m2: 5, azimuth_deg: 270, unshaded: 0.7}
      - {area_m2: 4, azimuth_deg: 0, unshaded: 0.7}
    comfort: {setpoint_c: 21, below_k: 0, above_k: 2}
heat_pump:
  control: power
  source: air
  max_heat_kw: 12
  rated: {cop: 3.5, source_c: 2, flow_c: 35}
  min_load: 0.3
buffer: {volume_l: 500, max_c: 55, loss_w_k: 2.8}
hot_water: {volume_l: 300, min_c: 45, max_c: 60, loss_w_k: 2.2, daily_kwh: 8, disinfect_every_days: 7}
household: {annual_kwh: 3312}
pv:
  - {peak_kw: 8, tilt_deg: 35, azimuth_deg: 200, losses: 0.14}
tariff:
  import: {spot: true, surcharge_per_kwh: 0.15, vat: 0.19}
  export: {price_per_kwh: 0.08}
grid: {max_import_kw: 17, co2_g_kwh: 380}
