global:
  scrape_interval: 15s # Keep it below Slabwatch's metrics-window.
  evaluation_interval: 15s

rule_files:
  - rules.yml

alerting:
  alertmanagers:
    - static_configs:
        - targets: ["alertmanager:9093"]

scrape_configs:
  # The rules know this job by name. List every instance: each reports only the streams that it judges.
  - job_name: slabwatch
    static_configs:
      - targets: ["slabwatch:8080"]
