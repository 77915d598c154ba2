# increase() misses whatever a counter had reached when it was first scraped. So a stream's rules use times rather than
# counters, and the service's rules take the whole count of a process that is younger than their range.
groups:
  - name: slabwatch-streams
    rules:
      # The range keeps the alert up if the stream moves or its instance restarts. A service that has alertmanager-url
      # posts each incident itself, and exports slabwatch_notifications_waiting. The first two rules then stay quiet.
      - alert: SlabwatchAnomaly
        expr: |
          time() - max by (job, stream) (max_over_time(slabwatch_stream_last_alert_timestamp_seconds[5m])) < 300
          unless on (job) last_over_time(slabwatch_notifications_waiting[5m])
        labels:
          severity: warning
        annotations:
          summary: Stream {{ $labels.stream | printf "%q" }} has had an anomaly in the last 5 minutes.
          description: Its verdicts name the cells. See the page, or run slabwatch tail --alerts-only --from-beginning.

      - alert: SlabwatchUnlabelledAnomaly
        expr: |
          sum by (job) (
            (slabwatch_unlabelled_alerts_total and on (job, instance) process_uptime_seconds < 300)
            or increase(slabwatch_unlabelled_alerts_total[5m])
          ) > 0
          unless on (job) last_over_time(slabwatch_notifications_waiting[5m])
        labels:
          severity: warning
        annotations:
          summary: A stream with no metrics of its own has had an anomaly in the last 5 minutes.
          description: The alerts topic names it. Raise metrics-max-streams to have it named here.

      - alert: SlabwatchStreamSilent
        expr: |
          time() - max by (job, stream) (slabwatch_stream_last_slab_timestamp_seconds)
          > clamp_min(3 * max by (job, stream) (slabwatch_stream_interval_seconds), 600)
        labels:
          severity: warning
        annotations:
          summary: Stream {{ $labels.stream | printf "%q" }} has had no slab for {{ $value | humanizeDuration }}.
          description: Check its producer and the dead letters. If the stream has ended, send it a tombstone.

  - name: slabwatch-service
    rules:
      # Every instance reports every partition, so the copies are merged before they are summed.
      - alert: SlabwatchLagging
        expr: sum by (job, topic) (max by (job, topic, partition) (slabwatch_lag_records)) > 10000
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: Slabwatch is {{ $value | humanize }} records behind in topic {{ $labels.topic }}.
          description: If the lag is not falling, add threads or instances.

      # A lag of 1 can be a transaction's marker, which is no record.
      - alert: SlabwatchStuck
        expr: |
          count by (job, topic) (
            max by (job, topic, partition) (slabwatch_lag_records) > 1
            unless max by (job, topic, partition) (changes(slabwatch_committed_offset[2m])) > 0
          )
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: Records wait in {{ $value }} of the partitions of topic {{ $labels.topic }}, and none is being committed.
          description: The service is stuck, or still restoring. See its log and slabwatch_restore_remaining_records.

      - alert: SlabwatchLagUnknown
        expr: up{job="slabwatch"} == 1 unless on (job, instance) slabwatch_lag_records
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: Instance {{ $labels.instance }} cannot get its lag from Kafka.
          description: The cluster is down or out of reach, or it refuses to describe the topics or the group.

      - alert: SlabwatchUnjudgedPartitions
        expr: max by (job) (max_over_time(slabwatch_unjudged_partitions[1m])) > 0
        labels:
          severity: critical
        annotations:
          summary: Slabwatch does not judge {{ $value }} partitions that were added to its input topics.
          description: Stop every instance, run slabwatch repartition with the same settings, and start them again.

      - alert: SlabwatchDeadLetters
        expr: |
          sum by (job, reason) (
            (slabwatch_dead_letters_total and on (job, instance) process_uptime_seconds < 600)
            or increase(slabwatch_dead_letters_total[10m])
          ) > 0
        labels:
          severity: warning
        annotations:
          summary: Records were refused as {{ $labels.reason }} in the last 10 minutes.
          description: Each is in the dead-letter topic, and its slabwatch-message header says why.

      - alert: SlabwatchCannotNotify
        expr: slabwatch_notifications_waiting > 0
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: Instance {{ $labels.instance }} has incidents that no Alertmanager takes from it.
          description: Its log says why. Check alertmanager-url, and see the incidents with slabwatch tail --alerts-only --from-beginning.

      # A source that has just moved to another instance counts as up there until its first request has failed.
      - alert: SlabwatchSourceDown
        expr: min by (job, source) (slabwatch_source_up) == 0
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: Source {{ $labels.source | printf "%q" }} cannot be read, so its streams are not judged.
          description: The log and the page of the instance that follows it say why. It catches up once it can be read.

      - alert: SlabwatchInstanceDown
        expr: up{job="slabwatch"} == 0
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: Instance {{ $labels.instance }} does not answer.
          description: Other instances take over its partitions, if there are any.

      # With service discovery, a dead instance is no longer a target, and has no "up" to be 0.
      - alert: SlabwatchAbsent
        expr: absent(up{job="slabwatch"})
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: Prometheus knows of no Slabwatch instance.
          description: None is running, or the scrape job is not named slabwatch.
