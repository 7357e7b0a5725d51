title: Vaillant aroTHERM through ebusd, zone 1
setup: Its topic is usually ebusd. Run ebusd without --mqttjson, with access to writes, and put the zone in manual mode. Names of circuits and messages depend on the controller, and are parameters.
abandoned: A raised room setpoint ends after 2 hours. **A raised hot-water setpoint stays.**
unconfirmed: All writes rest on ebusd's definitions. That a new quick-veto temperature starts the veto anew is inferred.
bus: mqtt
parameters: {controller: ctlv2, unit: hmu, outdoor: OutsideTemp, room_setpoint: Z1ManualTemp, veto: Z1QuickVetoTemp,
  veto_hours: Z1QuickVetoDuration, zone_mode: Z1SFMode}
offline: {topic: global/running, payload: "false"}
max_age_seconds: 300
timeout_seconds: 10
readings:
  outdoor_c: {read: "{controller}/{outdoor}", ask: "{controller}/{outdoor}/get"}
  tank_c: {read: "{controller}/HwcStorageTemp", ask: "{controller}/HwcStorageTemp/get"}
  flow_c: {read: "{unit}/RunDataFlowTemp", ask: "{unit}/RunDataFlowTemp/get"}
  return_c: {read: "{unit}/RunDataReturnTemp", ask: "{unit}/RunDataReturnTemp/get"}
  heat_pump_kw:
    - {read: "{unit}/RunDataElectricPowerConsumption", ask: "{unit}/RunDataElectricPowerConsumption/get", scale: 0.001}
    - {read: "{unit}/CurrentConsumedPower", ask: "{unit}/CurrentConsumedPower/get", otherwise: true}
  thermal_kw:   # the electricity and what it draws from the air
    - {read: "{unit}/CurrentConsumedPower", ask: "{unit}/CurrentConsumedPower/get"}
    - {read: "{unit}/CurrentYieldPower", ask: "{unit}/CurrentYieldPower/get"}
states:
  setpoint_c: {read: "{controller}/{room_setpoint}", ask: "{controller}/{room_setpoint}/get", min: 5, max: 30}
settings:   # putting the veto's temperature back starts a veto, so the mode is released last
  veto_c: {read: "{controller}/{veto}", ask: "{controller}/{veto}/get", write: "{controller}/{veto}/set",
    min: 5, max: 30, step: 0.5, wears: true, repeat_seconds: 5400, expires_seconds: 7200, release: original}
  veto_hours: {read: "{controller}/{veto_hours}", ask: "{controller}/{veto_hours}/get", write: "{controller}/{veto_hours}/set",
    wears: true, release: original}
  zone_mode: {read: "{controller}/{zone_mode}", ask: "{controller}/{zone_mode}/get", write: "{controller}/{zone_mode}/set",
    words: {0: auto, 1: veto}, wears: true, release: original, reverts: true}
  tank_c: {read: "{controller}/HwcTempDesired", ask: "{controller}/HwcTempDesired/get", write: "{controller}/HwcTempDesired/set",
    min: 35, max: 70, step: 1, wears: true, release: original}
intents:   # 1 K of room moves a usual curve by about 2 K
  curve-offset: {veto_hours: 2, veto_c: setpoint_c + setpoint_c + value / 2, zone_mode: 1}
  tank-setpoint: {tank_c: value}
