# Headless: it names the pods. Scrape each of them, under the job name "slabwatch" that the alert rules expect.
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
