network:
  8080/tcp: The page for phones, and /metrics
