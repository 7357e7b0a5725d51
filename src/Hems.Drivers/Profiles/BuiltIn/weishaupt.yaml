title: Weishaupt heat pumps with built-in Modbus TCP
setup: It takes one client only, and SG Ready only on its terminals. For offset, keep it on its normal room setpoint, with comfort 2 K above that. For cooling, set the circuit's demand to constant. Its power is undocumented, and may leave out a backup heater; a meter is better.
abandoned: "**The setpoints stay.**"
unconfirmed: All writes rest on one source, which does not know the cooling flow's range. Its 100,000 writes may count for the whole unit.
stays: [cooling]
readings:
  outdoor_c: {input: 30001, type: s16, scale: 0.1, missing: &none [0x8000, 0x8001]}
  flow_c: {input: 33104, type: s16, scale: 0.1, missing: *none}
  return_c: {input: 33105, type: s16, scale: 0.1, missing: *none}
  tank_c: {input: 32102, type: s16, scale: 0.1, missing: *none}
  heat_pump_kw: {input: 33126, scale: 0.001, missing: *none}
  compressor_running: {input: 33103, mask: 255, missing: *none}
states:
  comfort_c: {holding: 41105, type: s16, scale: 0.1}
settings:
  room_c: {holding: 41106, type: s16, scale: 0.1, relative: true, min: 16, max: 28, step: 0.5, at_most: comfort_c,
    wears: true, release: original}
  tank_c: {holding: 42103, type: s16, scale: 0.1, min: 20, max: 60, step: 0.5, wears: true, release: original}
  cooling_flow_c: {holding: 41112, type: s16, scale: 0.1, min: 16, max: 28, step: 0.5, wears: true, release: original}
intents:   # 1 K of room moves a usual curve by about 2 K
  curve-offset: {room_c: value / 2}
  tank-setpoint: {tank_c: value}
  space-cool: {cooling_flow_c: value}
  cool-rest: {cooling_flow_c: 28}
