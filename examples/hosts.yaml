# yaml-language-server: $schema=../docs/config.schema.json
#
# Watches every host that Prometheus scrapes node_exporter on. Change the two addresses, and run:
#
#   slabwatch backtest --config hosts.yaml --source hosts --out results    # what last week would have notified
#   slabwatch run --config hosts.yaml

alertmanager-url: http://localhost:9093

sources:
  - name: hosts
    prometheus: http://localhost:9090
    # For a model of each cluster, write `stream: "hosts-{cluster}"`, and add that label to each `by` below.
    axes: instance
    every: 1m
    backfill: 7d
    # A rate needs two scrapes in its range, so raise [2m] if you scrape less often than every minute.
    measures:
      cpu:
        query: 100 * (1 - avg by (instance) (rate(node_cpu_seconds_total{mode="idle"}[2m])))
        unit: "%"
      memory:
        query: 100 * max by (instance) (1 - node_memory_MemAvailable_bytes / node_memory_MemTotal_bytes)
        unit: "%"
      disk:
        query: 100 * max by (instance) (1 - node_filesystem_avail_bytes{fstype=~"ext.|xfs|btrfs|zfs"} / node_filesystem_size_bytes)
        unit: "%"
      io:
        query: 100 * max by (instance) (rate(node_disk_io_time_seconds_total[2m]))
        unit: "%"
      network:
        query: sum by (instance) (rate(node_network_receive_bytes_total{device!="lo"}[2m]) + rate(node_network_transmit_bytes_total[2m])) / 1e6
        unit: MB/s

# A cell alerts when it is unusual for that host, and also passes its measure's rule. A limit alerts whatever is usual.
streams:
  "hosts*":
    consecutive: 5m
    cells:
      "*,cpu": {direction: up, min-change: 25}
      "*,memory": {direction: up, min-change: 10, upper-limit: 95}
      "*,disk": {direction: up, min-change: 5, upper-limit: 95}
      "*,io": {direction: up, min-change: 40}
      "*,network": {min-change: 1, min-relative-change: 0.8}
