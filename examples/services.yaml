# yaml-language-server: $schema=../docs/config.schema.json
#
# Watches the requests, errors and duration of every service. Change the two addresses, and the names of the metrics and
# of the label `service` to those that your services export. Then run:
#
#   slabwatch backtest --config services.yaml --source services --out results    # what last week would have notified
#   slabwatch run --config services.yaml

alertmanager-url: http://localhost:9093

sources:
  - name: services
    prometheus: http://localhost:9090
    axes: service
    every: 1m
    backfill: 7d
    # A rate needs two scrapes in its range, so raise [2m] if you scrape less often than every minute.
    measures:
      requests:
        query: sum by (service) (rate(http_requests_total[2m]))
        unit: per second
      # A service that has had no error has no series for one, so the `or` gives it a share of zero.
      errors:
        query: >-
          100 * (sum by (service) (rate(http_requests_total{code=~"5.."}[2m])) or 0 * sum by (service) (rate(http_requests_total[2m])))
          / sum by (service) (rate(http_requests_total[2m]))
        unit: "%"
      duration:
        query: 1000 * histogram_quantile(0.95, sum by (service, le) (rate(http_request_duration_seconds_bucket[2m])))
        unit: ms

# A cell alerts when it is unusual for that service, and also passes its measure's rule.
streams:
  "services*":
    # A release disturbs a service for a few minutes.
    consecutive: 5m
    cells:
      "*,requests": {min-change: 0.5, min-relative-change: 0.5}
      "*,errors": {direction: up, min-change: 2}
      "*,duration": {direction: up, min-change: 20, min-relative-change: 0.5}
