title: A charger with OCPP 1.6J and smart charging
setup: Give it the address of the site's OCPP server, its id and the password.
abandoned: "It falls back to the safe current within 3 minutes. **With only stack level 0, it keeps its last current.**"
bus: ocpp
parameters: {safe_a: 6}
readings:
  car_kw: {read: MeterValues, field: Power}
  car_soc: {read: MeterValues, field: SoC}
  car_connected: {read: StatusNotification}
settings:   # the server puts both into one charging profile
  current_a: {write: limit, min: 0, step: 0.1, repeat_seconds: 60, expires_seconds: 180, release: "{safe_a}"}
  phase_count: {write: numberPhases}
intents:
  car-charge: {current_a: value}
  car-pause: {current_a: 0}
  car-one-phase: {phase_count: 1}
  car-three-phases: {phase_count: 3}
