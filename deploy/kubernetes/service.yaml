# Headless, so that a client sees every pod and spreads its calls over them. A cluster IP would
# balance connections, and so keep each client on one pod.
apiVersion: v1
kind: Service
metadata:
  name: refsynth
  labels:
    app.kubernetes.io/name: refsynth
spec:
  clusterIP: None
  selector:
    app.kubernetes.io/name: refsynth
  ports:
    - name: grpc
      port: 50051
      targetPort: grpc
    - name: metrics
      port: 9464
      targetPort: metrics
