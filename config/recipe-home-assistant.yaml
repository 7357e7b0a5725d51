# A home whose sensors, prices, SG Ready contacts and battery are all entities of Home Assistant.
# See "Through Home Assistant" in docs/recipes.md. Replace the figures and the entities.
version: 1
site: {id: ha-home, latitude: 51.296, longitude: 6.769, time_zone: Europe/Berlin}
control:
  mode: observe    # plans, and steers nothing. Set it to mpc once the plans look right
  learning: true   # the first model comes from Home Assistant's history
zones:
  - name: house
    room_capacity_kwh_k: 9
    slab_capacity_kwh_k: 4.7
    slab_area_m2: 140
    loss_w_k: 150
    internal_gain_w: 400
    windows:
      - {area_m2: 12, azimuth_deg: 180, unshaded: 0.75}
      - {area_m2: 4, azimuth_deg: 90, unshaded: 0.75}
      - {area_m2: 4, azimuth_deg: 270, unshaded: 0.75}
    comfort: {setpoint_c: 21, above_k: 2}   # above_k is how far the room may be preheated
heat_pump:
  control: sg-ready   # the unit keeps its own curve, and is raised in cheap hours
  max_heat_kw: 9.3
  rated: {cop: 3.5, source_c: 2, flow_c: 35}
hot_water: {volume_l: 300}
household: {annual_kwh: 3500}   # without the heat pump
pv:
  - {peak_kw: 7, tilt_deg: 45, azimuth_deg: 180}
battery: {capacity_kwh: 8, grid_charging: true}
tariff:
  import: {spot: true, surcharge_per_kwh: 0.15, vat: 0.19}
  export: {price_per_kwh: 0.08}
home_assistant: {url: "http://homeassistant.local:8123", token_file: ha.secret}
forecast:
  weather: {provider: open-meteo}
  prices: {provider: home-assistant, entity: sensor.nordpool}   # set to add no VAT and no fees, which the tariff adds
mqtt: {resident_password_file: resident-mqtt.secret}   # the embedded broker, for Hems's own entities
web: {listen: "0.0.0.0:8080", resident_token_file: resident-token.secret}
sensors:   # each entity tells its own unit
  house.room_c: {mean: [{entity: sensor.living_temperature}, {entity: sensor.kitchen_temperature}]}
  outdoor_c: {entity: sensor.outdoor_temperature}
  tank_c: {entity: sensor.hot_water_temperature}
  heat_pump_kw: {entity: sensor.heat_pump_power}
  pv_kw: {entity: sensor.pv_power}
  grid_kw: {entity: sensor.grid_power}         # positive when importing
  battery_kw: {entity: sensor.battery_power}   # positive when charging
  soc: {entity: sensor.battery_level}
outputs:
  sg_ready_1: {entity: switch.sg_ready_1}   # on alone, it blocks
  sg_ready_2: {entity: switch.sg_ready_2}   # on alone, it raises
  # Each of these two gets 18 writes a day. Add wears: false if the inverter does not keep them in flash.
  battery_mode:
    entity: select.battery_mode
    modes: {auto: Self-use, hold: Hold, charge: Force charge}   # the entity's own options
  battery_kw: {entity: number.battery_charge_power, sign: 0}    # never negative, since the mode tells the direction
