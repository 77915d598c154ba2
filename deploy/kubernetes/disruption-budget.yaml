apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: slabwatch
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: slabwatch}
