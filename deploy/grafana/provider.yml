apiVersion: 1
providers:
  - name: refsynth
    type: file
    options:
      path: /etc/grafana/refsynth.json
