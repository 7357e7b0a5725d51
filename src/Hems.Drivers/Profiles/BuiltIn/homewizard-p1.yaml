title: HomeWizard P1 meter, API version 1
setup: Enable the local API in its app.
bus: http
readings:
  grid_kw: {read: /api/v1/data, field: active_power_w, scale: 0.001}
