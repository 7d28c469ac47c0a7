apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: refsynth
  labels:
    app.kubernetes.io/name: refsynth
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: refsynth
