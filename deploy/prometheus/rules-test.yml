# Run with: promtool test rules rules-test.yml
rule_files:
  - rules.yml
evaluation_interval: 1m
tests:
  - name: a first alert fires at once, outlasts its series, and ends after five minutes
    interval: 1m
    input_series:
      - series: 'slabwatch_stream_last_alert_timestamp_seconds{job="slabwatch", instance="a", stream="taxi"}'
        values: _ _ 110 110 stale
    promql_expr_test:
      - eval_time: 1m
        expr: 'ALERTS{alertname=~"SlabwatchAnomaly", alertstate="firing"}'
        exp_samples: []
      - eval_time: 2m
        expr: 'ALERTS{alertname=~"SlabwatchAnomaly", alertstate="firing"}'
        exp_samples:
          - labels: 'ALERTS{alertname="SlabwatchAnomaly", alertstate="firing", severity="warning", job="slabwatch", stream="taxi"}'
            value: 1
      - eval_time: 6m
        expr: 'ALERTS{alertname=~"SlabwatchAnomaly", alertstate="firing"}'
        exp_samples:
          - labels: 'ALERTS{alertname="SlabwatchAnomaly", alertstate="firing", severity="warning", job="slabwatch", stream="taxi"}'
            value: 1
      - eval_time: 7m
        expr: 'ALERTS{alertname=~"SlabwatchAnomaly", alertstate="firing"}'
        exp_samples: []
    alert_rule_test:
      - eval_time: 2m
        alertname: SlabwatchAnomaly
        exp_alerts:
          - exp_labels: {job: slabwatch, stream: taxi, severity: warning}
            exp_annotations:
              summary: Stream "taxi" has had an anomaly in the last 5 minutes.
              description: Its verdicts name the cells. See the page, or run slabwatch tail --alerts-only --from-beginning.

  - name: an alert over the cap fires, even before the first scrape
    interval: 1m
    input_series:
      - series: 'slabwatch_unlabelled_alerts_total{job="slabwatch", instance="a"}'
        values: 1x9 2x9
      - series: 'process_uptime_seconds{job="slabwatch", instance="a"}'
        values: 10+60x19
    promql_expr_test:
      - eval_time: 0m
        expr: 'ALERTS{alertname=~"SlabwatchUnlabelledAnomaly", alertstate="firing"}'
        exp_samples:
          - labels: 'ALERTS{alertname="SlabwatchUnlabelledAnomaly", alertstate="firing", severity="warning", job="slabwatch"}'
            value: 1
      - eval_time: 8m
        expr: 'ALERTS{alertname=~"SlabwatchUnlabelledAnomaly", alertstate="firing"}'
        exp_samples: []
      - eval_time: 11m
        expr: 'ALERTS{alertname=~"SlabwatchUnlabelledAnomaly", alertstate="firing"}'
        exp_samples:
          - labels: 'ALERTS{alertname="SlabwatchUnlabelledAnomaly", alertstate="firing", severity="warning", job="slabwatch"}'
            value: 1
      - eval_time: 17m
        expr: 'ALERTS{alertname=~"SlabwatchUnlabelledAnomaly", alertstate="firing"}'
        exp_samples: []

  - name: a stream is silent after three of its own intervals, and no sooner than ten minutes
    interval: 1m
    input_series:
      - series: 'slabwatch_stream_last_slab_timestamp_seconds{job="slabwatch", instance="a", stream="fast"}'
        values: 0x200
      - series: 'slabwatch_stream_interval_seconds{job="slabwatch", instance="a", stream="fast"}'
        values: 1x200
      - series: 'slabwatch_stream_last_slab_timestamp_seconds{job="slabwatch", instance="a", stream="hourly"}'
        values: 0x200
      - series: 'slabwatch_stream_interval_seconds{job="slabwatch", instance="a", stream="hourly"}'
        values: 3600x200
      - series: 'slabwatch_stream_last_slab_timestamp_seconds{job="slabwatch", instance="a", stream="alive"}'
        values: 0+60x200
      - series: 'slabwatch_stream_interval_seconds{job="slabwatch", instance="a", stream="alive"}'
        values: 1x200
    promql_expr_test:
      - eval_time: 9m
        expr: 'ALERTS{alertname=~"SlabwatchStreamSilent", alertstate="firing"}'
        exp_samples: []
      - eval_time: 179m
        expr: 'ALERTS{alertname=~"SlabwatchStreamSilent", alertstate="firing"}'
        exp_samples:
          - labels: 'ALERTS{alertname="SlabwatchStreamSilent", alertstate="firing", severity="warning", job="slabwatch", stream="fast"}'
            value: 1
      - eval_time: 181m
        expr: 'ALERTS{alertname=~"SlabwatchStreamSilent", alertstate="firing"}'
        exp_samples:
          - labels: 'ALERTS{alertname="SlabwatchStreamSilent", alertstate="firing", severity="warning", job="slabwatch", stream="fast"}'
            value: 1
          - labels: 'ALERTS{alertname="SlabwatchStreamSilent", alertstate="firing", severity="warning", job="slabwatch", stream="hourly"}'
            value: 1

  - name: lag is summed over partitions but not over instances
    interval: 1m
    input_series:
      - series: 'slabwatch_lag_records{job="slabwatch", instance="a", topic="slabs", partition="0"}'
        values: 6000x15
      - series: 'slabwatch_lag_records{job="slabwatch", instance="a", topic="slabs", partition="1"}'
        values: 6000x15
      - series: 'slabwatch_lag_records{job="slabwatch", instance="a", topic="events", partition="0"}'
        values: 6000x15
      - series: 'slabwatch_lag_records{job="slabwatch", instance="b", topic="events", partition="0"}'
        values: 6000x15
    promql_expr_test:
      - eval_time: 9m
        expr: 'ALERTS{alertname=~"SlabwatchLagging", alertstate="firing"}'
        exp_samples: []
      - eval_time: 11m
        expr: 'ALERTS{alertname=~"SlabwatchLagging", alertstate="firing"}'
        exp_samples:
          - labels: 'ALERTS{alertname="SlabwatchLagging", alertstate="firing", severity="warning", job="slabwatch", topic="slabs"}'
            value: 1

  - name: a small lag is stuck only if the offset stands still and it is more than a marker
    interval: 1m
    input_series:
      - series: 'slabwatch_lag_records{job="slabwatch", instance="a", topic="stuck", partition="0"}'
        values: 3x10
      - series: 'slabwatch_committed_offset{job="slabwatch", instance="a", topic="stuck", partition="0"}'
        values: 50x10
      - series: 'slabwatch_lag_records{job="slabwatch", instance="a", topic="moving", partition="0"}'
        values: 3x10
      - series: 'slabwatch_committed_offset{job="slabwatch", instance="a", topic="moving", partition="0"}'
        values: 50+1x10
      - series: 'slabwatch_lag_records{job="slabwatch", instance="a", topic="marker", partition="0"}'
        values: 1x10
      - series: 'slabwatch_committed_offset{job="slabwatch", instance="a", topic="marker", partition="0"}'
        values: 50x10
    promql_expr_test:
      - eval_time: 4m
        expr: 'ALERTS{alertname=~"SlabwatchStuck", alertstate="firing"}'
        exp_samples: []
      - eval_time: 8m
        expr: 'ALERTS{alertname=~"SlabwatchStuck", alertstate="firing"}'
        exp_samples:
          - labels: 'ALERTS{alertname="SlabwatchStuck", alertstate="firing", severity="critical", job="slabwatch", topic="stuck"}'
            value: 1

  - name: an instance that stops reporting its lag fires
    interval: 1m
    input_series:
      - series: 'up{job="slabwatch", instance="a"}'
        values: 1x10
      - series: 'slabwatch_lag_records{job="slabwatch", instance="a", topic="slabs", partition="0"}'
        values: 0 0 stale
    promql_expr_test:
      - eval_time: 6m
        expr: 'ALERTS{alertname=~"SlabwatchLagUnknown", alertstate="firing"}'
        exp_samples: []
      - eval_time: 8m
        expr: 'ALERTS{alertname=~"SlabwatchLagUnknown", alertstate="firing"}'
        exp_samples:
          - labels: 'ALERTS{alertname="SlabwatchLagUnknown", alertstate="firing", severity="critical", job="slabwatch", instance="a"}'
            value: 1

  - name: added partitions fire at once, and stop once the state has moved
    interval: 1m
    input_series:
      - series: 'slabwatch_unjudged_partitions{job="slabwatch", instance="a"}'
        values: 0x4 4x4 0x5
    promql_expr_test:
      - eval_time: 4m
        expr: 'ALERTS{alertname=~"SlabwatchUnjudgedPartitions", alertstate="firing"}'
        exp_samples: []
      - eval_time: 5m
        expr: 'ALERTS{alertname=~"SlabwatchUnjudgedPartitions", alertstate="firing"}'
        exp_samples:
          - labels: 'ALERTS{alertname="SlabwatchUnjudgedPartitions", alertstate="firing", severity="critical", job="slabwatch"}'
            value: 1
      - eval_time: 12m
        expr: 'ALERTS{alertname=~"SlabwatchUnjudgedPartitions", alertstate="firing"}'
        exp_samples: []

  - name: dead letters fire by reason, even those from before the first scrape
    interval: 1m
    input_series:
      - series: 'slabwatch_dead_letters_total{job="slabwatch", instance="a", reason="no-key"}'
        values: 1x30
      - series: 'slabwatch_dead_letters_total{job="slabwatch", instance="a", reason="late"}'
        values: 0x14 1x15
      - series: 'process_uptime_seconds{job="slabwatch", instance="a"}'
        values: 10+60x30
    promql_expr_test:
      - eval_time: 0m
        expr: 'ALERTS{alertname=~"SlabwatchDeadLetters", alertstate="firing"}'
        exp_samples:
          - labels: 'ALERTS{alertname="SlabwatchDeadLetters", alertstate="firing", severity="warning", job="slabwatch", reason="no-key"}'
            value: 1
      - eval_time: 12m
        expr: 'ALERTS{alertname=~"SlabwatchDeadLetters", alertstate="firing"}'
        exp_samples: []
      - eval_time: 16m
        expr: 'ALERTS{alertname=~"SlabwatchDeadLetters", alertstate="firing"}'
        exp_samples:
          - labels: 'ALERTS{alertname="SlabwatchDeadLetters", alertstate="firing", severity="warning", job="slabwatch", reason="late"}'
            value: 1
      - eval_time: 27m
        expr: 'ALERTS{alertname=~"SlabwatchDeadLetters", alertstate="firing"}'
        exp_samples: []

  - name: one failed scrape is let pass, but a dead instance and a lack of any fire
    interval: 1m
    input_series:
      - series: 'up{job="slabwatch", instance="a"}'
        values: 1 0 1 0 0 0 0 stale
    promql_expr_test:
      - eval_time: 2m
        expr: 'ALERTS{alertname=~"SlabwatchInstanceDown|SlabwatchAbsent", alertstate="firing"}'
        exp_samples: []
      - eval_time: 5m
        expr: 'ALERTS{alertname=~"SlabwatchInstanceDown|SlabwatchAbsent", alertstate="firing"}'
        exp_samples:
          - labels: 'ALERTS{alertname="SlabwatchInstanceDown", alertstate="firing", severity="critical", job="slabwatch", instance="a"}'
            value: 1
      - eval_time: 10m
        expr: 'ALERTS{alertname=~"SlabwatchInstanceDown|SlabwatchAbsent", alertstate="firing"}'
        exp_samples:
          - labels: 'ALERTS{alertname="SlabwatchAbsent", alertstate="firing", severity="critical", job="slabwatch"}'
            value: 1

  - name: a service that posts its own incidents pages through no rule, unless its posts fail
    interval: 1m
    input_series:
      - series: slabwatch_stream_last_alert_timestamp_seconds{job="slabwatch", instance="a", stream="orders"}
        values: 0+60x10
      - series: slabwatch_unlabelled_alerts_total{job="slabwatch", instance="a"}
        values: 0+1x10
      - series: slabwatch_notifications_waiting{job="slabwatch", instance="a"}
        values: 0x4 1x5
    alert_rule_test:
      - {eval_time: 4m, alertname: SlabwatchAnomaly}
      - {eval_time: 4m, alertname: SlabwatchUnlabelledAnomaly}
      - {eval_time: 6m, alertname: SlabwatchCannotNotify}
      - eval_time: 8m
        alertname: SlabwatchCannotNotify
        exp_alerts:
          - exp_labels: {job: slabwatch, instance: a, severity: critical}
            exp_annotations:
              summary: Instance a has incidents that no Alertmanager takes from it.
              description: Its log says why. Check alertmanager-url, and see the incidents with slabwatch tail --alerts-only --from-beginning.

  - name: a source that cannot be read fires after five minutes, and no other does
    interval: 1m
    input_series:
      - series: 'slabwatch_source_up{job="slabwatch", instance="a", source="hosts"}'
        values: 1 0x7 1
      - series: 'slabwatch_source_up{job="slabwatch", instance="a", source="services"}'
        values: 1 0 1x7
    alert_rule_test:
      - {eval_time: 5m, alertname: SlabwatchSourceDown}
      - eval_time: 6m
        alertname: SlabwatchSourceDown
        exp_alerts:
          - exp_labels: {job: slabwatch, source: hosts, severity: critical}
            exp_annotations:
              summary: Source "hosts" cannot be read, so its streams are not judged.
              description: The log and the page of the instance that follows it say why. It catches up once it can be read.
      - {eval_time: 9m, alertname: SlabwatchSourceDown}
