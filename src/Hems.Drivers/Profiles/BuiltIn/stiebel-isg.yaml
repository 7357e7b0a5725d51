title: Stiebel Eltron ISG with a WPM controller
setup: LWZ models have another map and are not covered. Its power is the inverter's alone, without a backup heater, and the WPM 3 and 3i give none; a meter is better. It cools the floor once cooling is enabled on it.
abandoned: "**The SG Ready state stays**, also a block, and so do setpoints. No time-out is known."
unconfirmed: The fixed flow and the cooling setpoints rest on one source. One source swaps blocked and raised.
stays: [low-flow, cooling]
readings:
  outdoor_c: {input: 506, type: s16, scale: 0.1, missing: 0x8000}
  flow_c: {input: 514, type: s16, scale: 0.1, missing: 0x8000}
  return_c: {input: 515, type: s16, scale: 0.1, missing: 0x8000}
  tank_c: {input: 521, type: s16, scale: 0.1, missing: 0x8000}
  buffer_c: {input: 517, type: s16, scale: 0.1, missing: 0x8000}
  heat_pump_kw: {input: 3679, type: s16, scale: 0.1, missing: 0x8000}
  compressor_running: {input: 2500, mask: 64, missing: 0x8000}
settings:   # the input that blocks is released first
  input_2: {holding: 4002, interlocked: true, wears: true, release: 0}
  input_1: {holding: 4001, interlocked: true, wears: true, release: 0}
  sg_enabled: {holding: 4000, wears: true, release: original}
  room_c: {holding: 1501, type: s16, scale: 0.1, relative: true, min: 5, max: 30, wears: true, release: original}
  flow_c: {holding: 1507, type: s16, scale: 0.1, min: 20, max: 70, step: 1, wears: true, release: original}
  tank_c: {holding: 1509, type: s16, scale: 0.1, min: 10, max: 60, step: 1, wears: true, release: original}
  cooling_flow_c: {holding: 1513, type: s16, scale: 0.1, min: 7, max: 25, step: 1, wears: true, release: original}
  cooling_room_c: {holding: 1515, type: s16, scale: 0.1, wears: true, release: original}
intents:   # the inputs are numbered the other way round from the SG Ready contacts
  sg-blocked: {sg_enabled: 1, input_2: 1}
  sg-raised: {sg_enabled: 1, input_1: 1}
  sg-forced: {sg_enabled: 1, input_1: 1, input_2: 1}
  curve-offset: {room_c: value / 2}   # 1 K of room moves a usual curve by about 2 K
  space-heat: {flow_c: value}
  space-rest: {flow_c: 20}
  tank-setpoint: {tank_c: value}
  cooling-season: {cooling_room_c: 20}   # its lowest, so that the flow decides
  space-cool: {cooling_flow_c: value}
  cool-rest: {cooling_flow_c: 25}
