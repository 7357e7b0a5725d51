# The family house in northern Italy, without a battery. Its heat pump also cools the floor, to at most 26 °C in the room.
version: 1
site: {id: cooling-house, latitude: 45, longitude: 8, time_zone: Europe/Rome}
control: {objective: cost, season: auto}
zones:
  - name: house
    room_capacity_kwh_k: 9.0
    slab_capacity_kwh_k: 4.7
    slab_area_m2: 140
    slab_max_c: 29
    slab_cooling_w_k: 980   # a floor takes up about 7 W/m²K
    water_to_slab_w_k: 1200
    loss_w_k: 150
    internal_gain_w: 400
    windows:
      - {area_m2: 12, azimuth_deg: 180, g_direct: 0.45, g_diffuse: 0.35, unshaded: 0.75}
      - {area_m2: 4, azimuth_deg: 90, g_direct: 0.45, g_diffuse: 0.35, unshaded: 0.75}
      - {area_m2: 4, azimuth_deg: 270, g_direct: 0.45, g_diffuse: 0.35, unshaded: 0.75}
      - {area_m2: 3, azimuth_deg: 0, g_direct: 0.45, g_diffuse: 0.35, unshaded: 0.75}
    comfort: {setpoint_c: 21, below_k: 0, above_k: 2, summer_extra_k: 3, warm_cost: 1}
heat_pump: {control: power, max_heat_kw: 9.3, rated: {cop: 3.5, source_c: 2, flow_c: 35}}
cooling:
  kind: slab   # or passive, split, fan-coil
  rated: {eer: 4, source_c: 35, flow_c: 18}
hot_water: {volume_l: 300}
household: {annual_kwh: 3312}
pv:
  - {peak_kw: 7, tilt_deg: 30, azimuth_deg: 180}
tariff:
  import: {price_per_kwh: 0.30}
  export: {price_per_kwh: 0.08}
