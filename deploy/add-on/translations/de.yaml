network:
  8080/tcp: Die Seite für Handys und /metrics
