title: Relays on the Raspberry Pi's header, on the SG Ready contacts
setup: Pins go by BCM number, and need libgpiod 1 or 2.
abandoned: Without power the relays open. If only the process dies, **pins keep their level** unless config.txt has dtparam=strict_gpiod.
bus: gpio
settings:
  first: {contact: 1, release: 0}
  second: {contact: 2, release: 0}
intents:
  sg-blocked: {first: 1}
  sg-raised: {second: 1}
  sg-forced: {second: 1, first: 1}
