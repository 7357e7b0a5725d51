title: Midea, and Airwell, Artel, Ferroli, Inventor, Kaisai, Kaysun and York, zone 1
setup: For offset, the unit must be switched on by its room. On an R290 unit, set the parameter r290 to read its electricity.
abandoned: "**Setpoints and the mode stay, and the weather curve may stay off.**"
unconfirmed: The packing of registers 2 and 5, the modes and the setpoints rest on one source.
stays: [low-flow, cooling]
parameters: {r290: false}
readings:
  compressor_running: {holding: 100, mask: 65535}
  return_c: {holding: 104, type: s16}
  flow_c: {holding: 105, type: s16}
  outdoor_c: {holding: 107, type: s16}
  tank_c: {holding: 115, type: s16}
  thermal_kw: {holding: 140, scale: 0.01}
  heat_pump_kw: {holding: 150, scale: 0.01, used: "{r290}"}
states:
  on_by_room: {holding: 0, bits: 0x0001}
settings:
  flow_c: {holding: 2, bits: 0x00FF, min: 5, max: 60, wears: true, release: original}   # the high byte is zone 2
  weather_curve: {holding: 5, bits: 0x1000, wears: true, release: original}
  mode: {holding: 1, wait_seconds: 10, wears: true, release: original}   # 2 cools
  room_c: {holding: 3, scale: 0.5, needs: {on_by_room: 1}, relative: true, min: 17, max: 30, wears: true, release: original}
  tank_c: {holding: 4, min: 20, max: 65, wears: true, release: original}
intents:   # 1 K of room moves a usual curve by about 2 K
  curve-offset: {room_c: value / 2}
  space-heat: {weather_curve: 0, flow_c: value}
  space-rest: {weather_curve: 0, flow_c: 20}
  space-cool: {mode: 2, weather_curve: 0, flow_c: value}
  cool-rest: {mode: 2, weather_curve: 0, flow_c: 25}
  tank-setpoint: {tank_c: value}
