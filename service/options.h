#ifndef REFSYNTH_SERVICE_OPTIONS_H_
#define REFSYNTH_SERVICE_OPTIONS_H_

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

namespace refsynth::service {

// One field for each flag of `refsynth serve`; ServerFlags says what they mean. A limit of 0 is no
// limit.
struct ServerOptions {
  std::string listen = "127.0.0.1:50051";
  std::string metrics;
  std::string health_listen;
  std::vector<std::string> specs;
  double refresh_seconds = 2;

  std::string tls_cert;
  std::string tls_key;
  std::string tls_client_ca;
  std::string token_file;
  bool allow_insecure = false;

  uint64_t workers = 0;
  uint64_t max_queue = 256;
  uint64_t max_queue_bytes = uint64_t{1} << 30;
  uint64_t max_streams = 256;
  uint64_t max_calls = 1024;
  uint64_t memory_budget_bytes = 0;

  uint64_t max_request_bytes = uint64_t{256} << 20;
  uint64_t max_nesting = 5000;
  uint64_t max_locks = 5'000'000;
  uint64_t max_steps = 2'000'000'000;
  double max_seconds = 600;
  uint64_t max_memory_bytes = uint64_t{4} << 30;

  uint64_t spec_cache_entries = 32;
  uint64_t api_cache_bytes = uint64_t{512} << 20;
  uint64_t file_cache_bytes = uint64_t{512} << 20;

  double drain_delay_seconds = 0;
  double drain_seconds = 20;
  double max_connection_seconds = 0;
};

// Describes a flag to whatever parses the command line.
struct Flag {
  std::string name;        // Such as "--max-steps".
  std::string value_name;  // Such as "FILE"; empty for a switch.
  std::string help;
  std::variant<std::string*, std::vector<std::string>*, bool*, uint64_t*, double*> value;
  // Bounds one job, and so means something to an in-process service too.
  bool limits_job = false;
};

// Every flag, each pointing at its field of `options`.
std::vector<Flag> ServerFlags(ServerOptions& options);

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_OPTIONS_H_
