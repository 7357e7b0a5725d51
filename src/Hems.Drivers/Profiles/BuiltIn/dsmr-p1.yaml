title: A Dutch or Belgian smart meter's P1 port
setup: The default is 115200 baud and 8N1. DSMR 2.2 needs baud=9600&bits=7E1, and version 4 may need bits=7E1.
bus: p1
timeout_seconds: 20
readings:
  grid_kw:
    - {read: "1-0:1.7.0"}
    - {read: "1-0:2.7.0", scale: -1}
