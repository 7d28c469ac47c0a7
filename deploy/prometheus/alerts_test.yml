# promtool test rules alerts_test.yml
rule_files:
  - alerts.yml

tests:
  - name: a healthy service raises nothing
    interval: 1m
    input_series:
      - {series: 'up{job="refsynth", instance="a"}', values: 1x30}
      - {series: 'up{job="refsynth", instance="b"}', values: 0x30}
      - {series: 'refsynth_calls_total{instance="a", status="OK"}', values: 0+100x30}
      - {series: 'refsynth_calls_total{instance="a", status="UNAVAILABLE"}', values: 0+1x30}
      - {series: 'refsynth_internal_errors_total{instance="a"}', values: 0x30}
      - {series: 'refsynth_completed_jobs_total{instance="a"}', values: 0+100x30}
      - {series: refsynth_stale_certificate, values: 0 1 1 0x27}
      - {series: 'refsynth_queue_wait_seconds_bucket{le="5"}', values: 0+99x30}
      - {series: 'refsynth_queue_wait_seconds_bucket{le="10"}', values: 0+100x30}
      - {series: 'refsynth_queue_wait_seconds_bucket{le="+Inf"}', values: 0+100x30}
      - {series: 'refsynth_queued_jobs{instance="a"}', values: 3x30}
      - {series: refsynth_broken_packs, values: 0x30}
    promql_expr_test:
      - {expr: ALERTS, eval_time: 30m, exp_samples: []}

  - name: a sick one raises everything
    interval: 1m
    input_series:
      - {series: 'up{job="refsynth", instance="a"}', values: 0x30}
      - {series: 'refsynth_calls_total{instance="a", status="OK"}', values: 7x30}
      - {series: 'refsynth_calls_total{instance="a", status="UNAVAILABLE"}', values: 0+10x30}
      - {series: 'refsynth_internal_errors_total{instance="a"}', values: 0x25 1x5}
      - {series: 'refsynth_completed_jobs_total{instance="a"}', values: 7x30}
      - {series: refsynth_stale_certificate, values: 1x30}
      - {series: 'refsynth_queue_wait_seconds_bucket{le="5"}', values: 0+50x30}
      - {series: 'refsynth_queue_wait_seconds_bucket{le="10"}', values: 0+100x30}
      - {series: 'refsynth_queue_wait_seconds_bucket{le="+Inf"}', values: 0+100x30}
      - {series: 'refsynth_queued_jobs{instance="a"}', values: 3x30}
      - {series: refsynth_broken_packs, values: 1x30}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="RefsynthDown"}', value: 1}
          - {labels: '{alertname="RefsynthInternalErrors"}', value: 1}
          - {labels: '{alertname="RefsynthOverloaded"}', value: 1}
          - {labels: '{alertname="RefsynthSlowQueue"}', value: 1}
          - {labels: '{alertname="RefsynthStuck"}', value: 1}
          - {labels: '{alertname="RefsynthBrokenPack"}', value: 1}
          - {labels: '{alertname="RefsynthStaleCertificate"}', value: 1}

  - name: a new replica that only answers health checks, and failed before its first scrape
    interval: 1m
    input_series:
      - {series: 'up{job="refsynth", instance="a"}', values: 1x10}
      - {series: 'refsynth_calls_total{instance="a", rpc="ListSpecs", status="OK"}', values: 0+2x10}
      - {series: 'refsynth_completed_jobs_total{instance="a"}', values: 0x10}
      - {series: 'refsynth_internal_errors_total{instance="a"}', values: 1x10}
      - {series: 'refsynth_queued_jobs{instance="a"}', values: 3x10}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="RefsynthInternalErrors"}', value: 1}
          - {labels: '{alertname="RefsynthStuck"}', value: 1}
