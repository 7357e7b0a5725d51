global:
  scrape_interval: 1m
  evaluation_interval: 1m

rule_files: [hems.rules.yml]

# A token belongs to a job, so each site is a job of its own. The label job: hems joins them again.
scrape_configs:
  - job_name: mill-lane-4
    authorization: {credentials_file: tokens/mill-lane-4}
    static_configs:
      - targets: ["10.8.0.11:8080"]
        labels: {job: hems, site: mill-lane-4}
    # The name above stands in for the site's own id, which two sites may share.
    metric_relabel_configs: &one-name
      - {action: labeldrop, regex: exported_site}

  # With TLS. The host's name must be in the site's web.hosts.
  - job_name: orchard-flats
    scheme: https
    tls_config: {ca_file: sites-ca.pem}
    authorization: {credentials_file: tokens/orchard-flats}
    static_configs:
      - targets: ["orchard-flats.example:8080"]
        labels: {job: hems, site: orchard-flats}
    metric_relabel_configs: *one-name
