title: A smart meter read by Tasmota's SML script
setup: Your script names the fields, so give the one with the power in W as the parameter power.
bus: http
sign_in: {basic_at_once: true}
parameters: {power: SML.Power_curr}
readings:
  grid_kw: {read: "/cm?cmnd=Status%208", field: "StatusSNS.{power}", scale: 0.001}
