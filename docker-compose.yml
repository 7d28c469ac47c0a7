# The service with Prometheus and Grafana, for one machine: `docker compose up --build`.
# Nothing here is authenticated, so every port is published on loopback only.
services:
  refsynth:
    build:
      context: .
      dockerfile: deploy/Dockerfile
    image: refsynth:0.1.0
    command:
      - serve
      - --listen=0.0.0.0:50051
      - --allow-insecure
      - --metrics=0.0.0.0:9464
      - --specs=/packs
    ports:
      - "127.0.0.1:50051:50051"
    volumes:
      # REFSYNTH_PACKS=./my-packs serves a folder of your own.
      - "${REFSYNTH_PACKS:-packs}:/packs:ro"
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    stop_grace_period: 30s
    restart: unless-stopped
    healthcheck:
      test: [CMD, refsynth, specs, --server, "127.0.0.1:50051", --timeout, "3"]
      interval: 30s

  prometheus:
    image: prom/prometheus:v2.53.0
    ports:
      - "127.0.0.1:9090:9090"
    volumes:
      - ./deploy/prometheus:/etc/prometheus:ro
    restart: unless-stopped

  grafana:
    image: grafana/grafana:11.1.0
    ports:
      - "127.0.0.1:3000:3000"
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/refsynth.json
    volumes:
      - ./deploy/grafana/datasource.yml:/etc/grafana/provisioning/datasources/refsynth.yml:ro
      - ./deploy/grafana/provider.yml:/etc/grafana/provisioning/dashboards/refsynth.yml:ro
      - ./deploy/grafana/dashboard.json:/etc/grafana/refsynth.json:ro
    restart: unless-stopped

volumes:
  packs:
