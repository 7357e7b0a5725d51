title: NIBE S-series
setup: Needs firmware 4.7.5, Modbus enabled in menu 7.5.9, and SG A and B unassigned in menu 7.4. Points vary by model. With 3032 left at 0, it can be raised only 9 times a day.
abandoned: "**The SG Ready state stays**, also a block. No time-out is known."
word_order: low-first
write_function: 16
readings:
  outdoor_c: {input: 1, type: s16, scale: 0.1, missing: 0x8000}
  flow_c: {input: 5, type: s16, scale: 0.1, missing: 0x8000}
  return_c: {input: 7, type: s16, scale: 0.1, missing: 0x8000}
  tank_c: {input: 9, type: s16, scale: 0.1, missing: 0x8000}
  heat_kw: {input: 406, scale: 0.1, missing: 0xFFFF}
  heat_pump_kw: {input: 2305, type: u32, scale: 0.01, missing: 0xFFFFFFFF}
  compressor_running: {input: 1100, max: 1}
settings:
  sg_request: {holding: 6008, release: 1}
  sg_enabled: {holding: 3032, wears: true, release: original}
intents:
  sg-blocked: {sg_enabled: 1, sg_request: 0}
  sg-raised: {sg_enabled: 1, sg_request: 2}
  sg-forced: {sg_enabled: 1, sg_request: 3}
