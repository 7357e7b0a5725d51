# A two-family house of 278 m² without a grid, after the study of Nytsch-Geusen, Huber and Nie for Hashtgerd in Iran.
# Theirs: PV, battery, cold store, the chiller's efficiency, the U-value, the reserve and the limit of 26 °C.
# Ours: the masses, windows, gains, ceilings, the chiller's size and the household.
version: 1
site: {id: island-cooling, latitude: 35.96, longitude: 50.68, time_zone: Asia/Tehran}
control: {season: cooling}
zones:
  - name: house
    room_capacity_kwh_k: 16
    slab_capacity_kwh_k: 4   # cooling ceilings in plaster
    slab_area_m2: 200
    loss_w_k: 380            # 425 m² at 0.593 W/m²K, and half an air change an hour
    internal_gain_w: 1200
    windows:
      - {area_m2: 18, azimuth_deg: 180, unshaded: 0.6}
      - {area_m2: 6, azimuth_deg: 90, unshaded: 0.6}
      - {area_m2: 6, azimuth_deg: 270, unshaded: 0.6}
      - {area_m2: 8, azimuth_deg: 0, unshaded: 0.6}
    comfort: {setpoint_c: 23, below_k: 0, above_k: 3, warm_cost: 1}
heat_pump:          # the chiller
  control: power
  max_heat_kw: 10   # for about 2 kW of electricity
  start_cost: 0.3   # spare sun is free, so this is what keeps runs long. The study weighs a start as 2 EUR
cooling:
  kind: slab
  rated: {eer: 5, source_c: 35, flow_c: 7}     # half of the Carnot limit
cold_store: {volume_l: 5500, min_c: 5, recharge_c: 7, loss_w_k: 10, ambient_c: 26}
household: {annual_kwh: 6000}
pv:
  - {peak_kw: 19.09, tilt_deg: 20, azimuth_deg: 180}   # 83 modules of 230 W
battery:
  capacity_kwh: 55
  max_charge_kw: 12
  max_discharge_kw: 12
  charge_efficiency: 0.894   # 80 % over a cycle
  discharge_efficiency: 0.894
  self_discharge_per_day: 0.003
  reserve_soc: 0.2
grid: {max_import_kw: 0}
