groups:
  - name: refsynth
    rules:
      - alert: RefsynthDown
        expr: absent(up{job="refsynth"} == 1)
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: No refsynth replica can be scraped.

      - alert: RefsynthInternalErrors
        # The second part is for an error from before a replica's first scrape.
        expr: >
          increase(refsynth_internal_errors_total[15m]) > 0
          or (refsynth_internal_errors_total > 0 unless refsynth_internal_errors_total offset 15m)
        labels:
          severity: warning
        annotations:
          summary: Calls end in INTERNAL. The log has their request IDs.

      - alert: RefsynthOverloaded
        expr: >
          sum(rate(refsynth_calls_total{status="UNAVAILABLE"}[5m]))
          / sum(rate(refsynth_calls_total[5m])) > 0.05
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: More than 5% of the calls are turned away. Add replicas.

      - alert: RefsynthSlowQueue
        expr: histogram_quantile(0.9, sum by (le) (rate(refsynth_queue_wait_seconds_bucket[5m]))) > 5
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: A tenth of the jobs wait more than 5 s for a worker. Add replicas.

      - alert: RefsynthStuck
        expr: >
          refsynth_queued_jobs > 0
          and on (instance) increase(refsynth_completed_jobs_total[15m]) == 0
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.instance }} has waiting jobs and completes none."

      - alert: RefsynthBrokenPack
        expr: max(refsynth_broken_packs) > 0
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: A pack cannot be read. `refsynth specs` says why.

      - alert: RefsynthStaleCertificate
        expr: refsynth_stale_certificate > 0
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} cannot use its certificate's files, and serves the old one."
