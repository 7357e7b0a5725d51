title: A loadpoint of evcc, with any charger that evcc knows
setup: Give the address with its port, 7070. Leave the loadpoint's least current at 6 A, and give it no plan and no least charge.
abandoned: "**The loadpoint keeps its last current, or stays off.** Neither expires."
unconfirmed: The requests have one source. They are made outside the budget.
bus: http
stays: [car]
parameters: {loadpoint: 1}
readings:   # older versions put the state under result
  car_kw: {read: /api/state, field: "loadpoints.{loadpoint-1}.chargePower",
    or_field: "result.loadpoints.{loadpoint-1}.chargePower", scale: 0.001}
  car_connected: {read: /api/state, field: "loadpoints.{loadpoint-1}.connected",
    or_field: "result.loadpoints.{loadpoint-1}.connected"}
  car_soc: {read: /api/state, field: "loadpoints.{loadpoint-1}.vehicleSoc",
    or_field: "result.loadpoints.{loadpoint-1}.vehicleSoc", scale: 0.01, min: 0.005}   # 0 stands for unknown
states:
  phases: {read: /api/state, field: "loadpoints.{loadpoint-1}.phasesConfigured",
    or_field: "result.loadpoints.{loadpoint-1}.phasesConfigured"}
settings:
  mode: {read: /api/state, field: "loadpoints.{loadpoint-1}.mode", or_field: "result.loadpoints.{loadpoint-1}.mode",
    write: "/api/loadpoints/{loadpoint}/mode/{value}", method: POST, words: {0: "off", 1: now}, release: original}
  current_a: {read: /api/state, field: "loadpoints.{loadpoint-1}.maxCurrent",
    or_field: "result.loadpoints.{loadpoint-1}.maxCurrent",
    write: "/api/loadpoints/{loadpoint}/maxcurrent/{value}", method: POST, min: 6, max: 63, step: 1, release: original}
  phase_count: {write: "/api/loadpoints/{loadpoint}/phases/{value}", method: POST, repeat_seconds: 30, wait_seconds: 5}
intents:
  car-charge: {current_a: value, mode: 1}
  car-pause: {mode: 0, current_a: 6}
  car-one-phase: {phase_count: 1}
  car-three-phases: {phase_count: 3}
