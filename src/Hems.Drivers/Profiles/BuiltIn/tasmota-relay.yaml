title: Relays with Tasmota, on the SG Ready contacts
setup: Needs a firmware with TimedPower. Enter PowerOnState 0 and SetOption0 0 in its console, or it saves each state and restores it at boot. Its relays count from 1.
abandoned: The relays open by their timers, within 3 minutes.
unconfirmed: TimedPower rests on Tasmota's own documentation and code alone.
bus: http
sign_in: {basic_at_once: true}
settings:   # the first opens earlier, so that a forced state never ends in a block. One relay alone reports as POWER
  first: {contact: 1, read: "/cm?cmnd=Power{relay}", field: "POWER{relay}", or_field: POWER,
    write: "/cm?cmnd=TimedPower{relay}%20120000", write_off: "/cm?cmnd=Power{relay}%20Off",
    repeat_seconds: 30, expires_seconds: 120, release: 0}
  second: {contact: 2, read: "/cm?cmnd=Power{relay}", field: "POWER{relay}", or_field: POWER,
    write: "/cm?cmnd=TimedPower{relay}%20180000", write_off: "/cm?cmnd=Power{relay}%20Off",
    repeat_seconds: 30, expires_seconds: 180, release: 0}
intents:
  sg-blocked: {first: 1}
  sg-raised: {second: 1}
  sg-forced: {second: 1, first: 1}
