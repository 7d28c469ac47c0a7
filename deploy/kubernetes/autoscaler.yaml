apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: refsynth
  labels:
    app.kubernetes.io/name: refsynth
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: refsynth
  minReplicas: 2
  maxReplicas: 20
  metrics:
    - type: Resource
      resource:
        name: cpu
        target:
          type: Utilization
          averageUtilization: 60
