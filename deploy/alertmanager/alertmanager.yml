route:
  receiver: on-call
  group_by: [job, alertname] # An incident that touches many streams makes one message.
  # Slabwatch keeps even the briefest incident firing for longer than these two, so short ones make it resolve sooner.
  group_wait: 10s
  group_interval: 30s
  repeat_interval: 4h

receivers:
  - name: on-call
    webhook_configs:
      # A placeholder: put your own address here, or use slack_configs, pagerduty_configs or email_configs.
      - url: http://127.0.0.1:5001/

inhibit_rules:
  # When the service judges nothing, every stream looks silent.
  - source_matchers: ['alertname =~ "SlabwatchStuck|SlabwatchLagUnknown"']
    target_matchers: ['alertname = "SlabwatchStreamSilent"']
    equal: [job]
