title: Waveshare Modbus relay board on the SG Ready contacts
setup: The Ethernet model must be switched to the Modbus TCP protocol.
abandoned: The relays open by their timers, within 3 minutes. **On a board that refuses the timer they stay as they are**, which the log and the exercise say.
unconfirmed: The timer's unit rests on one source, another sends it with function 6, and none says that a repeated command restarts it.
port: 502
unit: 1
settings:   # the first opens earlier, so that a forced state never ends in a block
  first: {contact: 1, timed_coil: 512, repeat_seconds: 30, expires_seconds: 120, release: 0}
  second: {contact: 2, timed_coil: 512, repeat_seconds: 30, expires_seconds: 180, release: 0}
intents:
  sg-blocked: {first: 1}
  sg-raised: {second: 1}
  sg-forced: {second: 1, first: 1}
