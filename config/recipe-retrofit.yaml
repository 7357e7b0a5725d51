# A retrofit with radiators and a buffer. Shelly relays work the heat pump's SG Ready contacts, and an SMA hybrid
# inverter has the PV and the battery. See "A retrofit" in docs/recipes.md. Replace the figures and addresses.
version: 1
site: {id: retrofit, latitude: 51.296, longitude: 6.769, time_zone: Europe/Berlin}
control:
  mode: observe    # plans, and steers nothing. Set it to mpc once the plans look right
  learning: true   # the zone's figures are a first guess, which the heat pump's meter corrects
zones:
  - name: house
    room_capacity_kwh_k: 16
    radiators: {rated_kw: 20}   # all of them together, at 75/65/20 °C
    loss_w_k: 260
    internal_gain_w: 450
    windows:
      - {area_m2: 11, azimuth_deg: 180, unshaded: 0.7}
      - {area_m2: 5, azimuth_deg: 90, unshaded: 0.7}
      - {area_m2: 5, azimuth_deg: 270, unshaded: 0.7}
    comfort: {setpoint_c: 21, above_k: 2}   # above_k is how far the room may be preheated
heat_pump:
  control: sg-ready   # the unit keeps its own curve, and is raised in cheap hours
  max_heat_kw: 12
  rated: {cop: 3.5, source_c: 2, flow_c: 35}
buffer: {volume_l: 500, max_c: 55}   # max_c is what the unit heats it to when raised
hot_water: {volume_l: 300}
household: {annual_kwh: 3500}   # without the heat pump
pv:
  - {peak_kw: 8, tilt_deg: 35, azimuth_deg: 200}
battery:
  capacity_kwh: 10
  max_charge_kw: 5      # the battery's true limits, since the inverter gets them back for hands off
  max_discharge_kw: 5
  hybrid_inverter_kw: 8
  grid_charging: true
tariff:
  import: {spot: true, surcharge_per_kwh: 0.15, vat: 0.19}
  export: {price_per_kwh: 0.08}
forecast:
  weather: {provider: open-meteo}
  prices: {provider: energy-charts, zone: DE-LU}
mqtt: {resident_password_file: resident-mqtt.secret}   # the embedded broker. Zigbee2MQTT signs in as resident
web: {listen: "0.0.0.0:8080", resident_token_file: resident-token.secret}
devices:
  # Relay 0 is on SG 1, which blocks, and relay 1 on SG 2, which raises.
  - {name: relays, profile: shelly-relay, http: "http://relays.local", password_file: shelly.secret, sg_ready: [0, 1]}
  - {name: inverter, profile: sma-hybrid, modbus: "tcp://inverter.local:502"}
sensors:
  house.room_c: {mqtt: zigbee2mqtt/living, field: temperature, max_age_minutes: 180}
  buffer_c: {one_wire: 28-0000075a1b2c}   # the ids are the folders in /sys/bus/w1/devices
  tank_c: {one_wire: 28-0000075a1b2d}
  heat_pump_kw:
    http: "http://pump-meter.local/rpc/EM.GetStatus?id=0"
    password_file: shelly.secret
    field: total_act_power
    unit: W
