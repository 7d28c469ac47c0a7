#include "service/options.h"

namespace refsynth::service {

std::vector<Flag> ServerFlags(ServerOptions& options) {
  constexpr bool kLimitsJob = true;
  return {
      {"--listen", "ADDR", "HOST:PORT or unix:PATH to serve on; port 0 takes a free one",
       &options.listen},
      {"--metrics", "ADDR", "HOST:PORT for Prometheus to scrape", &options.metrics},
      {"--health-listen", "ADDR", "A second address, without TLS, for health checks alone",
       &options.health_listen},
      {"--specs", "DIR", "Each folder below DIR with a pack.textproto is a pack", &options.specs},
      {"--refresh-seconds", "SECONDS",
       "How often packs, tokens and certificates are read again; 0 for never",
       &options.refresh_seconds},

      {"--tls-cert", "FILE", "The server's certificate chain, as PEM", &options.tls_cert},
      {"--tls-key", "FILE", "The server's private key, as PEM", &options.tls_key},
      {"--tls-client-ca", "FILE", "Demand client certificates that this authority signed",
       &options.tls_client_ca},
      {"--token-file", "FILE", "Demand one of the bearer tokens in FILE, one a line",
       &options.token_file},
      {"--allow-insecure", "", "Listen beyond loopback without TLS or without authentication",
       &options.allow_insecure},

      {"--workers", "N", "Jobs that run at once; 0 for the CPU quota", &options.workers},
      {"--max-queue", "N", "Jobs that may wait for a worker", &options.max_queue},
      {"--max-queue-bytes", "BYTES", "Size of the requests that may wait for a worker",
       &options.max_queue_bytes},
      {"--max-streams", "N", "Synthesize calls that may be open", &options.max_streams},
      {"--max-calls", "N", "Calls of any kind that may be open", &options.max_calls},
      {"--memory-budget-bytes", "BYTES", "Memory of the whole server; 0 for 90% of what it may use",
       &options.memory_budget_bytes},

      {"--max-request-bytes", "BYTES", "Size of a request", &options.max_request_bytes, kLimitsJob},
      {"--max-nesting", "N", "Depth of source syntax", &options.max_nesting, kLimitsJob},
      {"--max-locks", "N", "Locks or renamings in a request", &options.max_locks, kLimitsJob},
      {"--max-steps", "N", "Solver steps of a job", &options.max_steps, kLimitsJob},
      {"--max-seconds", "SECONDS", "Duration of a call", &options.max_seconds, kLimitsJob},
      {"--max-memory-bytes", "BYTES", "Memory of a job", &options.max_memory_bytes, kLimitsJob},

      {"--spec-cache-entries", "N", "Compiled specs to keep", &options.spec_cache_entries},
      {"--api-cache-bytes", "BYTES", "Class path APIs to keep", &options.api_cache_bytes},
      {"--file-cache-bytes", "BYTES", "Source files to keep", &options.file_cache_bytes},

      {"--drain-delay-seconds", "SECONDS",
       "After SIGTERM, how long to take new calls while reporting NOT_SERVING",
       &options.drain_delay_seconds},
      {"--drain-seconds", "SECONDS", "After that, how long open calls may take to finish",
       &options.drain_seconds},
      {"--max-connection-seconds", "SECONDS",
       "Age at which a client must reconnect, and so finds new replicas",
       &options.max_connection_seconds},
  };
}

}  // namespace refsynth::service
