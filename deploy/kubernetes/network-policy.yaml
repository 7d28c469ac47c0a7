# Calls come from labelled pods and scrapes from the namespace `monitoring`. The service itself
# connects to nothing.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: refsynth
  labels:
    app.kubernetes.io/name: refsynth
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: refsynth
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - namespaceSelector: {}
          podSelector:
            matchLabels:
              refsynth-client: "true"
      ports:
        - port: grpc
    - from:
        - namespaceSelector:
            matchLabels:
              kubernetes.io/metadata.name: monitoring
      ports:
        - port: metrics
