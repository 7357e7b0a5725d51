title: Stiebel Eltron ISG with a WPM controller
setup: LWZ models have another map and are not covered. With SG Ready left switched off, it can be raised only 9 times a day.
abandoned: "**The SG Ready state stays**, also a block. No time-out is known."
readings:
  outdoor_c: {input: 506, type: s16, scale: 0.1, missing: 0x8000}
  flow_c: {input: 514, type: s16, scale: 0.1, missing: 0x8000}
  return_c: {input: 515, type: s16, scale: 0.1, missing: 0x8000}
  tank_c: {input: 521, type: s16, scale: 0.1, missing: 0x8000}
  buffer_c: {input: 517, type: s16, scale: 0.1, missing: 0x8000}
  heat_pump_kw: {input: 3679, type: s16, scale: 0.1, missing: 0x8000}
  compressor_running: {input: 2500, mask: 64, missing: 0x8000}
settings:
  input_1: {holding: 4001, release: 0}
  input_2: {holding: 4002, release: 0}
  sg_enabled: {holding: 4000, wears: true, release: original}
intents:   # the inputs are numbered the other way round from the SG Ready contacts
  sg-blocked: {sg_enabled: 1, input_2: 1}
  sg-raised: {sg_enabled: 1, input_1: 1}
  sg-forced: {sg_enabled: 1, input_1: 1, input_2: 1}
