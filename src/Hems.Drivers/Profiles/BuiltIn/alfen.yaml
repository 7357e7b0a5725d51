title: Alfen Eve
setup: It needs the licence for active load balancing, with an energy management system as the source and control by socket. Set its safe current to the car's safe_a, and the validity to 300 s. The second socket is unit 2.
abandoned: It falls back to its own safe current when the validity ends.
unconfirmed: The power has one source. The phases are written outside the budget, although their storage is not known.
write_function: 16
parameters: {safe_a: 6}
readings:
  car_kw: {holding: 344, type: f32, scale: 0.001}
  car_connected: {holding: 1201, length: 5, bits: 0xFF00, one_if: [66, 67, 68], zero_if: [65, 69]}   # B, C, D and A, E
states:
  failsafe_a: {holding: 1212, type: f32}
  phases: {holding: 1215, min: 1, max: 3}
settings:
  current_a: {holding: 1210, type: f32, min: 0, max: 32, step: 0.1, repeat_seconds: 25, expires_seconds: 300, release: "{safe_a}"}
  phase_count: {holding: 1215, write_only: true, repeat_seconds: 30, wait_seconds: 5}
intents:
  car-charge: {current_a: value}
  car-pause: {current_a: 0}
  car-one-phase: {phase_count: 1}
  car-three-phases: {phase_count: 3}
