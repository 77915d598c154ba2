# The tutorial's route. Alertmanager sends every notification at once to print_alerts.py.
route:
  receiver: terminal
  group_by: [stream, incident]
  group_wait: 1s
  group_interval: 5s
receivers:
  - name: terminal
    webhook_configs:
      - url: http://127.0.0.1:5001/
