title: HomeWizard P1 meter, API version 2
setup: Give an https address, the fingerprint of its certificate, and a token from its /api/user.
bus: http
readings:
  grid_kw: {read: /api/measurement, field: power_w, scale: 0.001}
