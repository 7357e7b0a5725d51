# scripts/test-alerts runs these. A value stands for a minute. In each case, the sites that are not expected stay quiet.
rule_files: [hems.rules.yml]
evaluation_interval: 1m

tests:
  - name: targets without the label
    interval: 1m
    input_series:
      - {series: 'up{job="mill-lane-4"}', values: 1+0x30}
      - {series: 'up{job="hems", site="late"}', values: _x20 1+0x10}
    alert_rule_test:
      - eval_time: 16m
        alertname: HemsNoSites
        exp_alerts:
          - exp_labels: {severity: warning, job: hems}
            exp_annotations: {summary: "No site is scraped. Give each target the label job: hems."}
      - {eval_time: 25m, alertname: HemsNoSites}

  - name: a dead site, but not a restart or another job
    interval: 1m
    input_series:
      - {series: 'up{job="hems", site="dead"}', values: 1+0x4 0+0x30}
      - {series: 'up{job="hems", site="restarted"}', values: 1+0x9 0+0x10 1+0x20}
      - {series: 'up{job="node", site="dead"}', values: 0+0x35}
    alert_rule_test:
      - {eval_time: 19m, alertname: HemsUnreachable}
      - eval_time: 20m
        alertname: HemsUnreachable
        exp_alerts:
          - exp_labels: {severity: critical, job: hems, site: dead}
            exp_annotations: {summary: "dead does not answer. Check its network, its service and the token."}

  - name: a stuck loop, a wrong clock and a dead site are told apart
    interval: 1m
    input_series:
      - {series: 'hems_cycle_timestamp_seconds{site="sound"}', values: 0+60x40}
      - {series: 'hems_cycle_timestamp_seconds{site="stuck"}', values: 0+60x5 300+0x34}
      - {series: 'hems_cycle_timestamp_seconds{site="ahead"}', values: 3600+60x40}
      - {series: 'hems_cycle_timestamp_seconds{site="dead"}', values: 0+60x5 stale}
      - {series: 'up{job="hems", site="sound"}', values: 1+0x40}
      - {series: 'up{job="hems", site="stuck"}', values: 1+0x40}
      - {series: 'up{job="hems", site="ahead"}', values: 1+0x40}
      - {series: 'up{job="hems", site="dead"}', values: 1+0x5 0+0x34}
    alert_rule_test:
      - {eval_time: 12m, alertname: HemsLoopStuck}
      - eval_time: 16m
        alertname: HemsLoopStuck
        exp_alerts:
          - exp_labels: {severity: critical, site: stuck}
            exp_annotations: {summary: "stuck answers, but no longer controls. Restart it."}
      - eval_time: 40m
        alertname: HemsClockWrong
        exp_alerts:
          - exp_labels: {severity: warning, site: ahead}
            exp_annotations: {summary: "The clock of ahead is 1h 0m 0s off, and so are its prices."}

  - name: each alarm reaches one rule at most, after that rule's time
    interval: 1m
    input_series:
      - {series: 'hems_alarms{site="a", kind="no-heat"}', values: 1+0x70}
      - {series: 'hems_alarms{site="a", kind="cold-room"}', values: 0+0x70}
      - {series: 'hems_alarms{site="a", kind="block-not-kept"}', values: 1+0x70}
      - {series: 'hems_alarms{site="a", kind="sensor"}', values: 1+0x30 2+0x39}
      - {series: 'hems_alarms{site="a", kind="forecast"}', values: 0+0x30 1+0x39}
      - {series: 'hems_alarms{site="a", kind="deadline"}', values: 1+0x70}
    alert_rule_test:
      - {eval_time: 9m, alertname: HemsHomeAtRisk}
      - eval_time: 10m
        alertname: HemsHomeAtRisk
        exp_alerts:
          - exp_labels: {severity: critical, site: a, kind: no-heat}
            exp_annotations: {summary: "a is cold or may get cold: no-heat."}
      - eval_time: 5m
        alertname: HemsSignalNotKept
        exp_alerts:
          - exp_labels: {severity: warning, site: a, kind: block-not-kept}
            exp_annotations: {summary: "a may not keep the grid operator's block or limit: block-not-kept."}
      - eval_time: 65m
        alertname: HemsFault
        exp_alerts:
          - exp_labels: {severity: warning, site: a, kind: sensor}
            exp_annotations: {summary: "a has had the alarm sensor for an hour. Its page says more."}

  - name: a freezing flat, but not a holiday or an aired room
    interval: 1m
    input_series:
      - {series: 'hems_room_c{site="a", zone="attic"}', values: 6.54+0x15}
      - {series: 'hems_room_c{site="a", zone="holiday"}', values: 7.8+0x15}
      - {series: 'hems_room_c{site="a", zone="aired"}', values: 20+0x8 5+0x6}
    alert_rule_test:
      - eval_time: 15m
        alertname: HemsFrostRisk
        exp_alerts:
          - exp_labels: {severity: critical, site: a, zone: attic}
            exp_annotations: {summary: "a has 6.5 °C in attic."}

  - name: hands off for most of half a day, but not for two hours or while observing
    interval: 1m
    input_series:
      - {series: 'hems_mode{site="often", mode="fallback"}', values: 0+0x300 1+0x240 0+0x30 1+0x330}
      - {series: 'hems_mode{site="once", mode="fallback"}', values: 0+0x780 1+0x120}
      - {series: 'hems_mode{site="new", mode="observe"}', values: 1+0x900}
    alert_rule_test:
      - eval_time: 15h
        alertname: HemsNotSteering
        exp_alerts:
          - exp_labels: {severity: info, site: often, mode: fallback}
            exp_annotations:
              summary: "often has mostly left the devices to themselves. Is it paused, or without a plan?"

  - name: memory that keeps growing
    interval: 1m
    input_series:
      - {series: 'hems_resident_memory_bytes{site="grows"}', values: 300000000+5000000x90}
      - {series: 'hems_resident_memory_bytes{site="usual"}', values: 85000000+0x90}
    alert_rule_test:
      - eval_time: 90m
        alertname: HemsMemoryHigh
        exp_alerts:
          - exp_labels: {severity: warning, site: grows}
            exp_annotations: {summary: "grows uses over 400 MB of memory. Restart it."}
