title: sonnenBatterie
setup: Enable the JSON API for reading and writing, and give its token as token. While it is held, the battery takes no PV either.
abandoned: "**It stays in manual mode, at its last power.** No time-out is known."
bus: http
sign_in: {token_header: Auth-Token}
stays: [battery]
readings:   # older software has only version 1
  soc:
    - {read: /api/v2/status, field: USOC, scale: 0.01}
    - {read: /api/v1/status, field: USOC, scale: 0.01, otherwise: true}
  battery_kw:
    - {read: /api/v2/status, field: Pac_total_W, scale: -0.001}
    - {read: /api/v1/status, field: Pac_total_W, scale: -0.001, otherwise: true}
  pv_kw:
    - {read: /api/v2/status, field: Production_W, scale: 0.001}
    - {read: /api/v1/status, field: Production_W, scale: 0.001, otherwise: true}
  grid_kw:
    - {read: /api/v2/status, field: GridFeedIn_W, scale: -0.001}
    - {read: /api/v1/status, field: GridFeedIn_W, scale: -0.001, otherwise: true}
settings:   # the powers count only in mode 1, so putting the mode back ends them
  mode: {read: /api/v2/configurations, field: EM_OperatingMode, write: /api/v2/configurations, method: PUT,
    body: '{"EM_OperatingMode":"{value}"}', wears: true, release: original, forced: 1, default: 2}
  charge_kw: {write: "/api/v2/setpoint/charge/{value}", method: POST, scale: 0.001, wears: true}
  discharge_kw: {write: "/api/v2/setpoint/discharge/{value}", method: POST, scale: 0.001, wears: true}
intents:
  battery-hold: {mode: 1, discharge_kw: 0, charge_kw: 0}
  battery-charge: {mode: 1, discharge_kw: 0, charge_kw: value}
  battery-discharge: {mode: 1, charge_kw: 0, discharge_kw: value}
