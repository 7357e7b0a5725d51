title: go-e Charger, from hardware V3
setup: Enable the local HTTP API v2 in the app.
abandoned: "**It keeps its last current, or stays paused.** It has no failsafe."
unconfirmed: The values for the phases have one source. Its settings are written outside the budget, since the maker says that its flash levels the wear.
bus: http
stays: [car]
parameters: {safe_a: 6}
readings:
  car_kw: {read: "/api/status?filter=car,nrg,amp,frc,psm", field: nrg.11, scale: 0.001}
  car_connected: {read: "/api/status?filter=car,nrg,amp,frc,psm", field: car, one_if: [2, 3, 4], zero_if: [1]}
states:
  phases: {read: "/api/status?filter=car,nrg,amp,frc,psm", field: psm, words: {0: "0", 1: "1", 3: "2"}}
settings:
  current_a: {read: "/api/status?filter=car,nrg,amp,frc,psm", field: amp, write: "/api/set?amp={value}",
    min: 6, max: 32, step: 1, release: "{safe_a}"}
  force: {read: "/api/status?filter=car,nrg,amp,frc,psm", field: frc, write: "/api/set?frc={value}", release: 0}
  phase_mode: {write: "/api/set?psm={value}", repeat_seconds: 30, wait_seconds: 5}
intents:
  car-charge: {current_a: value, force: 2}
  car-pause: {force: 1, current_a: 6}
  car-one-phase: {phase_mode: 1}
  car-three-phases: {phase_mode: 2}
