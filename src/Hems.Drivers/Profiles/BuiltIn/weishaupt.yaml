title: Weishaupt heat pumps with built-in Modbus TCP
setup: It takes one client only, and its writes wear EEPROM, so this profile only reads. Steer it with relays on its SG Ready terminals.
readings:
  outdoor_c: {input: 30001, type: s16, scale: 0.1, missing: &none [0x8000, 0x8001]}
  flow_c: {input: 33104, type: s16, scale: 0.1, missing: *none}
  return_c: {input: 33105, type: s16, scale: 0.1, missing: *none}
  tank_c: {input: 32102, type: s16, scale: 0.1, missing: *none}
  heat_pump_kw: {input: 33126, scale: 0.001, missing: *none}
  compressor_running: {input: 33103, mask: 255, missing: *none}
