# Headless: it names the pods, each of which has the metrics of its own streams.
apiVersion: v1
kind: Service
metadata:
  name: slabwatch
  labels: {app.kubernetes.io/name: slabwatch}
spec:
  clusterIP: None
  # A pod that is restoring is not ready, and must still be scraped.
  publishNotReadyAddresses: true
  selector: {app.kubernetes.io/name: slabwatch}
  ports:
    - {name: http, port: 8080, targetPort: http}
