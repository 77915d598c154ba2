# See docs/settings.md. Passwords go in the Secret "slabwatch", as SLABWATCH_* variables.
bootstrap-server: kafka:9092
# To be told which cells are off, name your Alertmanager. The rules in deploy/prometheus then page for no incident again.
# alertmanager-url: http://alertmanager:9093
