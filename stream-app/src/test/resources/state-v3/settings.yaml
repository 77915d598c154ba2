window: 24
warm-up: 16
false-alarm-rate: 0.0001
event-axes: [from, to]
event-interval: 10s
streams:
  counts:
    period: 6
    rank: 2
