title: Samsung EHS through a MIM-B19N
setup: The line is 9600 baud with even parity. For offset, the unit must be controlled by its room, and for flow-temperature its weather curve should be off. Once the outdoor temperature (0x8204) is mapped, set the parameters has_outdoor and outdoor_register.
abandoned: "**The setpoints stay.**"
unconfirmed: The room setpoint rests on one source. Whether the flow setpoint acts beside the weather curve is not known.
parity: even
stays: [low-flow]
parameters: {has_outdoor: false, outdoor_register: 4}
readings:
  return_c: {holding: 65, type: s16, scale: 0.1}
  flow_c: {holding: 66, type: s16, scale: 0.1}
  tank_c: {holding: 75, type: s16, scale: 0.1}
  outdoor_c: {holding: "{outdoor_register}", type: s16, scale: 0.1, used: "{has_outdoor}"}
settings:
  flow_c: {holding: 68, type: s16, scale: 0.1, min: 20, max: 55, step: 1, wears: true, release: original}
  room_c: {holding: 58, type: s16, scale: 0.1, relative: true, min: 10, max: 30, step: 0.5, wears: true, release: original}
  tank_c: {holding: 74, type: s16, scale: 0.1, min: 30, max: 60, step: 1, wears: true, release: original}
intents:   # 1 K of room moves a usual curve by about 2 K
  curve-offset: {room_c: value / 2}
  space-heat: {flow_c: value}
  space-rest: {flow_c: 20}
  tank-setpoint: {tank_c: value}
