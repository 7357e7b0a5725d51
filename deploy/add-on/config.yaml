name: Hems
slug: hems
version: "@VERSION@"
description: Plans heat pump, hot water and battery with the building's mass
arch: [@ARCH@]
stage: experimental

ingress: true
ingress_port: 8099
panel_icon: mdi:heat-pump
panel_title: Hems
watchdog: http://[HOST]:8099/healthz
ports:
  8080/tcp: 8080

# Without a broker add-on, Hems runs its own.
services: ["mqtt:want"]
homeassistant_api: true

uart: true
devices: [/dev/gpiochip0, /dev/i2c-1]
map:
  - {type: app_config, read_only: false}

# Time to release the devices.
timeout: 30
# A store that is copied while it is written may be of no use.
backup: cold
