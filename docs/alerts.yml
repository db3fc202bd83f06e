# Example Prometheus alert rules for Platform Core. They assume the scrape jobs platform-core, for the replicas of
# serve, and platform-core-worker. The thresholds are starting points. docs/monitoring.md explains each metric.
groups:
  - name: platform-core
    rules:
      - alert: CoreDown
        expr: (max(up{job="platform-core"}) or vector(0)) == 0
        for: 1m
        labels: { severity: page }
        annotations:
          summary: No replica of Core answers, so every access check fails.

      - alert: CoreProcessDown
        expr: up{job=~"platform-core(-worker)?"} == 0
        for: 10m
        labels: { severity: ticket }
        annotations:
          summary: "{{ $labels.instance }} does not answer."

      # A load balancer sends nothing to a Core that is not ready, so no request need fail. But a scrape lacks this gauge.
      - alert: CoreDatabaseUnreachable
        expr: up{job="platform-core"} == 1 unless on (instance) platform_core_sweep_lag_seconds
        for: 1m
        labels: { severity: page }
        annotations:
          summary: "{{ $labels.instance }} cannot reach its database."

      - alert: CoreFailingRequests
        expr: |
          sum(rate(platform_core_http_requests_total{status=~"5..", route!="/ready"}[5m]))
            / sum(rate(platform_core_http_requests_total[5m])) > 0.01
        for: 5m
        labels: { severity: page }
        annotations:
          summary: Over 1% of requests fail. The log's "request failed" lines give the cause.

      - alert: CoreFailingResolvers
        expr: sum(rate(platform_core_graphql_errors_total{code="internal_error"}[5m])) > 0
        for: 10m
        labels: { severity: ticket }
        annotations:
          summary: GraphQL requests fail inside Core, though their status is 200.

      - alert: CoreSlowAccessChecks
        expr: |
          histogram_quantile(0.99, sum by (le) (rate(
            platform_core_http_request_duration_seconds_bucket{route="GET /internal/companies/{companyId}/entitlements"}[5m]
          ))) > 0.1
        for: 5m
        labels: { severity: page }
        annotations:
          summary: One entitlement read in a hundred takes over 100 ms.

      - alert: CoreSlowRoute
        expr: histogram_quantile(0.95, sum by (le, route) (rate(platform_core_http_request_duration_seconds_bucket[5m]))) > 1
        for: 15m
        labels: { severity: ticket }
        annotations:
          summary: '{{ $labels.route }} is slow. The log''s "slow request" lines say what it waits for.'

      - alert: CoreShortOfConnections
        expr: min_over_time(platform_core_db_pool_connections{state="waiting"}[5m]) > 0
        labels: { severity: ticket }
        annotations:
          summary: Requests keep waiting for a connection of the pool {{ $labels.pool }}.

      - alert: CoreBackgroundWorkFailing
        expr: sum by (work) (increase(platform_core_background_failures_total[5m])) > 0
        for: 15m
        labels: { severity: ticket }
        annotations:
          summary: "Background work keeps failing: {{ $labels.work }}."

      - alert: CoreSweepBehind
        expr: max(platform_core_sweep_lag_seconds) > 300
        for: 10m
        labels: { severity: ticket }
        annotations:
          summary: Starts and ends are announced late. Entitlement reads are still right.

      - alert: CoreCatalogBacklogStuck
        expr: max(platform_core_catalog_backlog_seconds) > 1800
        labels: { severity: ticket }
        annotations:
          summary: A catalog change has not reached every company after half an hour.

      - alert: CoreDeliveriesStalled
        expr: max(platform_core_delivery_lag_seconds) > 300
        for: 5m
        labels: { severity: page }
        annotations:
          summary: Webhooks or emails are due and not being sent. Check that a worker is running.

      - alert: CoreDeliveriesRetrying
        expr: sum by (channel) (increase(platform_core_delivery_attempts_total{outcome="will_retry"}[30m])) > 0
        for: 1h
        labels: { severity: ticket }
        annotations:
          summary: Deliveries by {{ $labels.channel }} keep failing. GET /internal/deliveries/queued?isRetrying=true says why.

      - alert: CoreDeliveriesFailed
        expr: max(platform_core_deliveries_failed) > 0
        labels: { severity: ticket }
        annotations:
          summary: Core has given up on deliveries. GET /internal/deliveries/failed lists them.

      - alert: CoreBillingBehind
        expr: max(platform_core_billing_lag_seconds) > 900
        labels: { severity: page }
        annotations:
          summary: A Stripe event has waited for 15 minutes, so a customer may have paid and have no access.

      - alert: CoreBillingDifferences
        expr: max(platform_core_billing_differences_open) > 0
        for: 1h
        labels: { severity: ticket }
        annotations:
          summary: Core and Stripe disagree. GET /internal/billing/differences says how.
