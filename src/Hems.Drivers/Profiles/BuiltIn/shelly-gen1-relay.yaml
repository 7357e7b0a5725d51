title: Shelly relays of the first generation, on the SG Ready contacts
setup: Use potential-free contacts, and set both to start off. Its relays count from 0.
abandoned: The relays open by their timers, within 3 minutes.
unconfirmed: No source says that a repeated command restarts the timer.
bus: http
settings:   # the first opens earlier, so that a forced state never ends in a block. A timer sent with off would close it again
  first: {contact: 1, read: "/relay/{relay}", field: ison, write: "/relay/{relay}?turn=on&timer=120",
    write_off: "/relay/{relay}?turn=off", repeat_seconds: 30, expires_seconds: 120, release: 0}
  second: {contact: 2, read: "/relay/{relay}", field: ison, write: "/relay/{relay}?turn=on&timer=180",
    write_off: "/relay/{relay}?turn=off", repeat_seconds: 30, expires_seconds: 180, release: 0}
intents:
  sg-blocked: {first: 1}
  sg-raised: {second: 1}
  sg-forced: {second: 1, first: 1}
