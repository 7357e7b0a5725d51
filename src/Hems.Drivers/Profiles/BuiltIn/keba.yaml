title: KEBA KeContact P30
setup: Enable Modbus TCP with DIP switch 1.3. Switching phases needs KEBA's external switch.
abandoned: "It falls back to the safe current after a minute. **A pause may stay.**"
unconfirmed: No source says that the failsafe ends a pause. Its failsafe is repeated outside the budget, and never made to persist.
unit: 255
pause_seconds: 0.5
write_pause_seconds: 5
stays: [car]
parameters: {safe_a: 6, switches_phases: true}
readings:
  car_kw: {holding: 1020, type: u32, scale: 0.000001}
  car_connected: {holding: 1004, type: u32, one_if: [5, 7], zero_if: [0, 1, 3]}
states:
  phases: {holding: 1552, type: u32, min: 1, max: 3, used: "{switches_phases}"}
settings:   # none can be read where it is written, and a restart of the charger forgets them
  current_a: {holding: 5004, scale: 0.001, min: 6, max: 63, step: 0.1, write_only: true, repeat_seconds: 25, release: "{safe_a}"}
  enabled: {holding: 5014, write_only: true, repeat_seconds: 60, release: 1}
  fallback_a: {holding: 5016, scale: 0.001, min: 6, max: 32, write_only: true, repeat_seconds: 300}
  fallback_seconds: {holding: 5018, write_only: true, repeat_seconds: 300}
  phase_source: {holding: 5050, write_only: true}
  three_phases: {holding: 5052, write_only: true, repeat_seconds: 30}
intents:
  car-charge: {current_a: value, enabled: 1}
  car-pause: {enabled: 0, current_a: 6}
  car-one-phase: {phase_source: 3, three_phases: 0}
  car-three-phases: {phase_source: 3, three_phases: 1}
  car-failsafe: {fallback_a: value, fallback_seconds: 60}
