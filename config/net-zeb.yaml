# The base case of the Net-ZEB study: a detached Dutch house with collectors, PV, two water stores and a battery.
# The study gives the equipment, the use and the U-values. Areas, masses, radiators and the heat pump are our own choice.
version: 1
site: {id: net-zeb, latitude: 51.296, longitude: 6.769, time_zone: Europe/Berlin, currency: EUR}
zones:
  - name: house
    room_capacity_kwh_k: 12
    # Walls 150 m² and floor 75 m² at Rc 3.5, roof 100 m² at Rc 6.67, windows 30 m² at 1.65, and 210 m³/h of air.
    loss_w_k: 190
    internal_gain_w: 450
    radiators: {rated_kw: 20}   # enough for the study's store of 40 °C on most days
    windows:
      - {area_m2: 14, azimuth_deg: 180, unshaded: 0.6}
      - {area_m2: 4, azimuth_deg: 90, unshaded: 0.6}
      - {area_m2: 4, azimuth_deg: 270, unshaded: 0.6}
      - {area_m2: 8, azimuth_deg: 0, unshaded: 0.6}
    comfort: {setpoint_c: 20}
heat_pump: {max_heat_kw: 9}
hot_water: {volume_l: 150, min_c: 50, max_c: 60, loss_w_k: 1.3, tapping_cycle: m}
buffer: {volume_l: 450, max_c: 55, loss_w_k: 2.7}
collector: {area_m2: 2.3, tilt_deg: 40}
household: {annual_kwh: 3500}
pv:
  - {peak_kw: 3.2, tilt_deg: 40}   # 20 m² at 16 %
battery: {capacity_kwh: 10, charge_efficiency: 0.925, discharge_efficiency: 0.925}
tariff:
  import: {spot: true, surcharge_per_kwh: 0.1599, vat: 0.21}
  export: {price_per_kwh: 0.07}
grid: {co2_g_kwh: 490}
