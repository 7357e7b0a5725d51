title: Viessmann Vitocal with E3 control through open3e, circuit 1
setup: Its topic is usually open3e. Let it listen on cmnd below that, with its default names for topics. The parameter level names the room setpoint that the unit's timer uses.
abandoned: "**The room and hot-water setpoints stay.**"
unconfirmed: All writes rest on open3e's own documentation.
bus: mqtt
parameters: {listen: cmnd, level: Standard}
offline: {topic: LWT, payload: offline}
max_age_seconds: 300
timeout_seconds: 10
readings:
  flow_c: {read: FlowTemperatureSensor, field: Actual, ask: "{listen}", ask_body: &all '{"mode":"read-json","data":[268,269,271,274,2351,2488,2496]}'}
  return_c: {read: ReturnTemperatureSensor, field: Actual, ask: "{listen}", ask_body: *all}
  tank_c: {read: DomesticHotWaterSensor, field: Actual, ask: "{listen}", ask_body: *all}
  outdoor_c: {read: OutsideTemperatureSensor, field: Actual, ask: "{listen}", ask_body: *all}
  compressor_running: {read: HeatPumpCompressor, field: PowerState.ID, max: 1, ask: "{listen}", ask_body: *all}
  heat_pump_kw: {read: CurrentElectricalPowerConsumptionSystem, scale: 0.001, ask: "{listen}", ask_body: *all}
  thermal_kw: {read: CurrentThermalCapacitySystem, scale: 0.001, ask: "{listen}", ask_body: *all}
settings:
  room_c: {read: MixerOneCircuitRoomTemperatureSetpoint, field: "{level}", ask: "{listen}", ask_body: '{"mode":"read-json","data":[424]}',
    write: "{listen}", body: '{"mode":"write","data":[["424.{level}",{value}]]}',
    relative: true, min: 5, max: 30, step: 0.5, wears: true, release: original}
  tank_c: {read: DomesticHotWaterTemperatureSetpoint, ask: "{listen}", ask_body: '{"mode":"read-json","data":[396]}',
    write: "{listen}", body: '{"mode":"write","data":[[396,{value}]]}', min: 10, max: 60, step: 1, wears: true, release: original}
intents:   # 1 K of room moves a usual curve by about 2 K
  curve-offset: {room_c: value / 2}
  tank-setpoint: {tank_c: value}
