title: Shelly energy meters, Gen2 and later, over HTTP
setup: A three-phase meter gives its total. Of any other, the parameter channel is read.
bus: http
parameters: {channel: 0}
readings:
  grid_kw:
    - {read: "/rpc/EM.GetStatus?id=0", field: total_act_power, scale: 0.001}
    - {read: "/rpc/EM1.GetStatus?id={channel}", field: act_power, scale: 0.001, otherwise: true}
