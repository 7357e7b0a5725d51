# A site for `hems run`. Replace the figures and addresses with your own, then try it with `hems check`.
version: 1
site: {id: home, latitude: 51.296, longitude: 6.769, time_zone: Europe/Berlin}
zones:
  - name: house
    room_capacity_kwh_k: 9.0
    slab_capacity_kwh_k: 4.7
    slab_area_m2: 140
    loss_w_k: 150
    internal_gain_w: 400
    windows:
      - {area_m2: 12, azimuth_deg: 180, unshaded: 0.75}
    comfort: {setpoint_c: 21}
heat_pump: {control: power, max_heat_kw: 9.3, rated: {cop: 3.5, source_c: 2, flow_c: 35}}
hot_water: {volume_l: 300}
household: {annual_kwh: 3500}
pv:
  - {peak_kw: 7, tilt_deg: 45, azimuth_deg: 180}
battery: {capacity_kwh: 8}
tariff:
  import: {spot: true, surcharge_per_kwh: 0.15, vat: 0.19}
  export: {price_per_kwh: 0.08}
forecast:
  weather: {provider: open-meteo}
  prices: {provider: energy-charts, zone: DE-LU}
mqtt: {host: 127.0.0.1, port: 1883}   # and username, password_file; without a host, the embedded broker
web: {listen: "127.0.0.1:8080"}       # for phones: 0.0.0.0:8080, with a resident_token_file
devices:
  - {name: pump, profile: luxtronik, modbus: "tcp://pump.local:502"}
  - {name: inverter, profile: kostal-plenticore, modbus: "tcp://inverter.local:1502"}
  # - {name: relays, profile: gpio-relays, sg_ready: [26, 20], active_low: true}
sensors:
  house.room_c: {mqtt: zigbee2mqtt/living, field: temperature, max_age_minutes: 180}
