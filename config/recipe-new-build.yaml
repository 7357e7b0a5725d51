# A new house whose floor heats and cools. An iDM heat pump, a Fronius hybrid inverter and a relay board are on Modbus.
# See "A new build" in docs/recipes.md. Replace the figures and addresses.
version: 1
site: {id: new-build, latitude: 48.2, longitude: 16.4, time_zone: Europe/Vienna}
control:
  mode: observe    # plans, and steers nothing. Set it to mpc once the plans look right
  season: auto     # it turns to cooling with the weather
  learning: true
zones:
  - name: house
    room_capacity_kwh_k: 9
    slab_capacity_kwh_k: 4.7
    slab_area_m2: 140
    slab_cooling_w_k: 980   # a floor takes up about 7 W/m²K
    loss_w_k: 120
    internal_gain_w: 400
    windows:
      - {area_m2: 14, azimuth_deg: 180, unshaded: 0.75}
      - {area_m2: 4, azimuth_deg: 90, unshaded: 0.75}
      - {area_m2: 4, azimuth_deg: 270, unshaded: 0.75}
    comfort: {setpoint_c: 21, above_k: 2, summer_extra_k: 3, warm_cost: 1}   # at most 26 °C in summer
heat_pump:
  control: flow-temperature   # the unit drops our flow after 10 minutes without Hems
  max_heat_kw: 8
  rated: {cop: 4.1, source_c: 2, flow_c: 35}
cooling:
  kind: slab
  rated: {eer: 4, source_c: 35, flow_c: 18}
hot_water: {volume_l: 300, max_c: 55}
household: {annual_kwh: 3500}   # without the heat pump
pv:
  - {peak_kw: 10, tilt_deg: 30, azimuth_deg: 180}
battery: {capacity_kwh: 10, hybrid_inverter_kw: 10}
tariff:
  import: {spot: true, surcharge_per_kwh: 0.12, vat: 0.2}
  export: {price_per_kwh: 0.06}
forecast:
  weather: {provider: open-meteo}
  prices: {provider: energy-charts, zone: AT}
mqtt: {resident_password_file: resident-mqtt.secret}   # the embedded broker. Zigbee2MQTT signs in as resident
web: {listen: "0.0.0.0:8080", resident_token_file: resident-token.secret}
devices:
  # may_stay accepts that a request to cool outlasts a dead Pi. The floor therefore needs a dew-point switch.
  - {name: pump, profile: idm-navigator, modbus: "tcp://pump.local:502", may_stay: [cooling]}
  - {name: inverter, profile: fronius-gen24, modbus: "tcp://inverter.local:502"}
  # The pump cannot be blocked over Modbus. Without an operator who blocks, leave the relays out.
  - {name: relays, profile: waveshare-relay, modbus: "tcp://relays.local:502", sg_ready: [0, 1]}
sensors:
  house.room_c: {mqtt: zigbee2mqtt/living, field: temperature, max_age_minutes: 180}
  house.humidity_pct: {mqtt: zigbee2mqtt/living, field: humidity, max_age_minutes: 180}   # for the dew point
