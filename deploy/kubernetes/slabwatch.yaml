# See docs/settings.md. Passwords go in the Secret "slabwatch", as SLABWATCH_* variables.
bootstrap-server: kafka:9092
