apiVersion: 1
providers:
  - name: slabwatch
    folder: Slabwatch
    type: file
    options:
      path: /var/lib/grafana/dashboards
