# Pins keep their level when the process dies, unless config.txt has dtparam=strict_gpiod.
title: Relays on the Raspberry Pi's header, on the SG Ready contacts
bus: gpio
settings:
  first: {contact: 1, release: 0}
  second: {contact: 2, release: 0}
intents:
  sg-blocked: {first: 1}
  sg-raised: {second: 1}
  sg-forced: {second: 1, first: 1}
