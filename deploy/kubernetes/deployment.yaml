apiVersion: apps/v1
kind: Deployment
metadata:
  name: refsynth
  labels:
    app.kubernetes.io/name: refsynth
spec:
  # The autoscaler sets the number of replicas.
  selector:
    matchLabels:
      app.kubernetes.io/name: refsynth
  strategy:
    rollingUpdate:
      maxUnavailable: 0
  template:
    metadata:
      labels:
        app.kubernetes.io/name: refsynth
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9464"
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # Above --drain-delay-seconds plus --drain-seconds.
      terminationGracePeriodSeconds: 60
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: refsynth
      containers:
        - name: refsynth
          image: refsynth
          args:
            - serve
            - --listen=0.0.0.0:50051
            # The kubelet's gRPC probes cannot use TLS.
            - --health-listen=0.0.0.0:50052
            - --metrics=0.0.0.0:9464
            - --tls-cert=/etc/refsynth/tls/tls.crt
            - --tls-key=/etc/refsynth/tls/tls.key
            - --token-file=/etc/refsynth/tokens/tokens
            - --specs=/etc/refsynth/packs
            - --drain-delay-seconds=5
            - --drain-seconds=50
            # Clients look for new pods only when a connection closes.
            - --max-connection-seconds=120
          ports:
            - name: grpc
              containerPort: 50051
            - name: health
              containerPort: 50052
            - name: metrics
              containerPort: 9464
          # The CPU limit sizes the pool, and the memory limit the budget that all calls share.
          resources:
            requests:
              cpu: "2"
              memory: 4Gi
            limits:
              cpu: "2"
              memory: 12Gi
          readinessProbe:
            grpc:
              port: 50052
            periodSeconds: 2
            timeoutSeconds: 2
          # A draining pod says NOT_SERVING, so this must outlast the drain.
          livenessProbe:
            grpc:
              port: 50052
            periodSeconds: 15
            timeoutSeconds: 5
            failureThreshold: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: tls
              mountPath: /etc/refsynth/tls
              readOnly: true
            - name: tokens
              mountPath: /etc/refsynth/tokens
              readOnly: true
            - name: packs
              mountPath: /etc/refsynth/packs
              readOnly: true
      volumes:
        - name: tls
          secret:
            secretName: refsynth-tls
            defaultMode: 288  # 0440
        - name: tokens
          secret:
            secretName: refsynth-tokens
            defaultMode: 288
        - name: packs
          configMap:
            name: refsynth-packs
            optional: true
