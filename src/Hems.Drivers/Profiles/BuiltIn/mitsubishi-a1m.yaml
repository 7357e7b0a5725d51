title: Mitsubishi Ecodan through a Procon MelcoBEMS A1M, zone 1
setup: For offset, the zone must be controlled by its room. It gives powers only in whole kW, so they are not read; add a meter.
abandoned: "**Setpoints and the zone's kind of control stay.**"
unconfirmed: The values of the zone's control, and that register 32 is its flow, rest on one source each. No ranges or steps are known.
stays: [low-flow, cooling]
readings:
  outdoor_c: {holding: 99, type: s16, scale: 0.1}
  flow_c: {holding: 102, scale: 0.01}
  return_c: {holding: 104, scale: 0.01}
  tank_c: {holding: 106, scale: 0.01}
  compressor_running: {holding: 73, mask: 65535}
states:
  zone_control: {holding: 28}   # 0 by room, 1 by flow, 2 by curve, 4 cools by flow
settings:
  flow_c: {holding: 32, type: s16, scale: 0.01, min: 7, max: 55, step: 1, wears: true, release: original}
  control: {holding: 28, wait_seconds: 10, wears: true, release: original}
  room_c: {holding: 54, type: s16, scale: 0.01, needs: {zone_control: 0}, relative: true, min: 10, max: 30, step: 0.5,
    wears: true, release: original}
  tank_c: {holding: 30, type: s16, scale: 0.01, min: 40, max: 60, step: 1, wears: true, release: original}
intents:   # 1 K of room moves a usual curve by about 2 K
  curve-offset: {room_c: value / 2}
  space-heat: {control: 1, flow_c: value}
  space-rest: {control: 1, flow_c: 20}
  space-cool: {control: 4, flow_c: value}
  cool-rest: {control: 4, flow_c: 25}
  tank-setpoint: {tank_c: value}
