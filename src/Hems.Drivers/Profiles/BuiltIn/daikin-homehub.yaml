title: Daikin HomeHub (EKRHH)
setup: Choose use case 3, without TLS.
abandoned: "**The SG Ready state stays**, also a block. No time-out is known."
readings:
  outdoor_c: {input: 43, type: s16, scale: 0.01, missing: &none [0x7FFD, 0x7FFE, 0x7FFF]}
  flow_c: {input: 40, type: s16, scale: 0.01, missing: *none}
  return_c: {input: 41, type: s16, scale: 0.01, missing: *none}
  tank_c: {input: 42, type: s16, scale: 0.01, missing: *none}
  heat_pump_kw: {input: 50, type: s16, scale: 0.01, missing: *none}
  compressor_running: {input: 30, missing: *none}
settings:
  sg_mode: {holding: 55, release: 0}
intents:
  sg-blocked: {sg_mode: 1}
  sg-raised: {sg_mode: 2}
  sg-forced: {sg_mode: 3}
