title: Waveshare Modbus relay board on the SG Ready contacts
setup: The Ethernet model must be switched to the Modbus TCP protocol.
abandoned: "**The relays stay as they are**, also in a block, unless the board loses power with the Pi."
port: 502
unit: 1
settings:
  first: {contact: 1, release: 0}
  second: {contact: 2, release: 0}
intents:
  sg-blocked: {first: 1}
  sg-raised: {second: 1}
  sg-forced: {second: 1, first: 1}
