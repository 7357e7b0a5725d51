title: Shelly relays, Gen2 and later, on the SG Ready contacts
setup: Use a model with two potential-free contacts, and set both to start off. Its relays count from 0. A password is that of admin.
abandoned: The relays open by their timers, within 3 minutes.
unconfirmed: No source says that a repeated command restarts the timer.
bus: http
settings:   # the first opens earlier, so that a forced state never ends in a block. A timer sent with off would close it again
  first: {contact: 1, read: "/rpc/Switch.GetStatus?id={relay}", field: output,
    write: "/rpc/Switch.Set?id={relay}&on=true&toggle_after=120", write_off: "/rpc/Switch.Set?id={relay}&on=false",
    repeat_seconds: 30, expires_seconds: 120, release: 0}
  second: {contact: 2, read: "/rpc/Switch.GetStatus?id={relay}", field: output,
    write: "/rpc/Switch.Set?id={relay}&on=true&toggle_after=180", write_off: "/rpc/Switch.Set?id={relay}&on=false",
    repeat_seconds: 30, expires_seconds: 180, release: 0}
intents:
  sg-blocked: {first: 1}
  sg-raised: {second: 1}
  sg-forced: {second: 1, first: 1}
