# Alerts for sites that are scraped as in prometheus.yml. hems.rules.test.yml has a case for each.
groups:
  - name: hems
    rules:
      - alert: HemsNoSites
        expr: absent(up{job="hems"})
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "No site is scraped. Give each target the label job: hems."

      - alert: HemsUnreachable
        expr: up{job="hems"} == 0
        for: 15m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.site }} does not answer. Check its network, its service and the token."

      # It compares the site with itself, so a wrong clock does not count.
      - alert: HemsLoopStuck
        expr: changes(hems_cycle_timestamp_seconds[5m]) == 0 and on (site) up{job="hems"} == 1
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.site }} answers, but no longer controls. Restart it."

      - alert: HemsHomeAtRisk
        expr: hems_alarms{kind=~"still-blocked|no-heat|cold-room"} > 0
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.site }} is cold or may get cold: {{ $labels.kind }}."

      # The lowest setpoint for a holiday is 8 °C.
      - alert: HemsFrostRisk
        expr: hems_room_c < 7
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: '{{ $labels.site }} has {{ $value | printf "%.1f" }} °C in {{ $labels.zone }}.'

      - alert: HemsSignalNotKept
        expr: hems_alarms{kind=~"signal-overruled|load-over-limit|block-not-kept"} > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.site }} may not keep the grid operator's block or limit: {{ $labels.kind }}."

      # Any kind that has no rule above, also those of later releases. The last two are the residents' business.
      - alert: HemsFault
        expr: >-
          hems_alarms{kind!~"still-blocked|no-heat|cold-room", kind!~"signal-overruled|load-over-limit|block-not-kept",
          kind!~"deadline|wish-ended"} > 0
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.site }} has had the alarm {{ $labels.kind }} for an hour. Its page says more."

      # A mean, since a fault that comes and goes costs savings too, and so that a missed scrape resets nothing.
      - alert: HemsNotSteering
        expr: avg_over_time(hems_mode{mode="fallback"}[12h]) > 0.5
        for: 1h
        labels: {severity: info}
        annotations:
          summary: "{{ $labels.site }} has mostly left the devices to themselves. Is it paused, or without a plan?"

      - alert: HemsClockWrong
        expr: >-
          abs(timestamp(hems_cycle_timestamp_seconds) - hems_cycle_timestamp_seconds) > 300
          and changes(hems_cycle_timestamp_seconds[5m]) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "The clock of {{ $labels.site }} is {{ $value | humanizeDuration }} off, and so are its prices."

      # Several times the peak in docs/performance.md.
      - alert: HemsMemoryHigh
        expr: hems_resident_memory_bytes > 400e6
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.site }} uses over 400 MB of memory. Restart it."
