title: Shelly 3EM and EM of the first generation
setup: A 3EM gives the sum of its phases. Of an EM, the parameter channel is read.
bus: http
parameters: {channel: 0}
readings:
  grid_kw:
    - {read: /status, field: emeters.0.power, scale: 0.001}
    - {read: /status, field: emeters.1.power, scale: 0.001}
    - {read: /status, field: emeters.2.power, scale: 0.001}
    - {read: /status, field: "emeters.{channel}.power", scale: 0.001, otherwise: true}
