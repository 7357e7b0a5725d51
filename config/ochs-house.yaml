# After the single-family house of Ochs and Dermentzis: 150 m², heat recovery, a heat pump and a small tank.
# The study gives the floor area, the stores and the daily use. Loss, windows and tariff are our own choice, for its
# space heat of about 20 kWh/m² a year. It stands in Innsbruck there, and where the measured weather is here.
version: 1
site: {id: ochs-house, latitude: 51.296, longitude: 6.769, time_zone: Europe/Berlin, currency: EUR}
zones:
  - name: house
    room_capacity_kwh_k: 23     # 28 kWh/K with the slab
    slab_capacity_kwh_k: 5
    slab_area_m2: 150
    loss_w_k: 90
    internal_gain_w: 315
    windows:
      - {area_m2: 14, azimuth_deg: 180, unshaded: 0.5}
      - {area_m2: 4, azimuth_deg: 90, unshaded: 0.5}
      - {area_m2: 4, azimuth_deg: 270, unshaded: 0.5}
      - {area_m2: 3, azimuth_deg: 0, unshaded: 0.5}
    comfort: {setpoint_c: 20}
heat_pump: {max_heat_kw: 4}
hot_water: {volume_l: 120, min_c: 50, max_c: 60, loss_w_k: 1.2, tapping_cycle: m}
household: {annual_kwh: 2555}   # 6 kWh a day in summer and 8 in winter
pv:
  - {peak_kw: 5, tilt_deg: 30}
battery: {capacity_kwh: 6.67, min_soc: 0.2}
tariff:
  import: {price_per_kwh: 0.30}
  export: {price_per_kwh: 0.08}
