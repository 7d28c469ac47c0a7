#include "service/transport/server.h"

#include <grpc/grpc.h>
#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/resource_quota.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>
#include <malloc.h>
#include <pthread.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <algorithm>
#include <condition_variable>
#include <cstring>
#include <limits>
#include <mutex>
#include <thread>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "engine/term/error.h"
#include "service/jobs/machine.h"
#include "service/observe/log.h"
#include "service/transport/certificates.h"
#include "service/transport/dispatcher.h"

namespace refsynth::service {
namespace {

constexpr uint64_t kDeepestNesting = 100'000;
constexpr uint64_t kMostWorkers = 4096;
// In milliseconds, this still fits gRPC's int.
constexpr double kLongestSeconds = 2'000'000;
// How long a stopping server waits for last statuses to leave, and for connections to close.
constexpr std::chrono::milliseconds kFarewell(200);

[[noreturn]] void RejectOption(const std::string& message) {
  throw Error(ErrorKind::kBadInput, message);
}

ServerOptions Resolved(ServerOptions options) {
  for (const Flag& flag : ServerFlags(options)) {
    double* const* seconds = std::get_if<double*>(&flag.value);
    if (seconds != nullptr && !(**seconds >= 0 && **seconds <= kLongestSeconds)) {
      RejectOption(
          absl::StrCat(flag.name, " must be between 0 and ", static_cast<int>(kLongestSeconds)));
    }
  }
  if (options.max_nesting == 0) options.max_nesting = kDeepestNesting;
  if (options.max_nesting > kDeepestNesting) {
    RejectOption(absl::StrCat("--max-nesting can be at most ", kDeepestNesting));
  }
  if (options.workers > kMostWorkers) {
    RejectOption(absl::StrCat("--workers can be at most ", kMostWorkers));
  }
  if (options.workers == 0) options.workers = UsableCores();
  return options;
}

// Front ends recurse, on workers and on the threads that the engine starts to parse. A stack costs
// only the pages that are touched.
void RaiseDefaultStackSize(uint64_t nesting) {
  constexpr size_t kBaseBytes = size_t{16} << 20;
  constexpr size_t kBytesPerLevel = size_t{8} << 10;
  pthread_attr_t attributes;
  size_t bytes = 0;
  if (pthread_getattr_default_np(&attributes) != 0) throw std::bad_alloc();
  pthread_attr_getstacksize(&attributes, &bytes);
  pthread_attr_setstacksize(&attributes, std::max(bytes, kBaseBytes + nesting * kBytesPerLevel));
  pthread_setattr_default_np(&attributes);
  pthread_attr_destroy(&attributes);
}

void PrepareProcess(const ServerOptions& options) {
  RaiseDefaultStackSize(options.max_nesting);
  // Never undone: shutting the library down can wait 10 s for one of its pollers.
  grpc_init();
}

// gRPC would take a socket file away from a server that is using it.
void CheckSocketIsFree(const std::string& flag, std::string path) {
  if (path.starts_with("///")) path.erase(0, 2);
  sockaddr_un address{.sun_family = AF_UNIX};
  if (path.empty() || path.size() >= sizeof(address.sun_path)) {
    RejectOption(absl::StrCat(flag, ": a socket's path must have 1 to ",
                              sizeof(address.sun_path) - 1, " bytes"));
  }
  path.copy(address.sun_path, path.size());
  const int probe = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0);
  const bool in_use = connect(probe, reinterpret_cast<sockaddr*>(&address), sizeof(address)) == 0;
  close(probe);
  if (in_use) RejectOption(flag + ": another server listens on " + path);
}

void CheckHostAndPort(const std::string& flag, const std::string& address) {
  const size_t colon = address.rfind(':');
  uint32_t port = 0;
  if (colon == std::string::npos || colon == 0 ||
      !absl::SimpleAtoi(address.substr(colon + 1), &port) ||
      port > std::numeric_limits<uint16_t>::max()) {
    RejectOption(flag + " " + address + " is not of the form HOST:PORT");
  }
}

std::string WithPort(const std::string& address, int port) {
  if (address.starts_with("unix:")) return address;
  return absl::StrCat(address.substr(0, address.rfind(':')), ":", port);
}

// Starts `builder`'s server with health checks and reflection. Sets the port in `address`.
std::unique_ptr<grpc::Server> StartOn(grpc::ServerBuilder& builder, const std::string& flag,
                                      std::string& address,
                                      std::shared_ptr<grpc::ServerCredentials> credentials) {
  if (address.starts_with("unix:")) {
    CheckSocketIsFree(flag, address.substr(std::strlen("unix:")));
  } else {
    CheckHostAndPort(flag, address);
  }
  int port = 0;
  builder.AddListeningPort(address, std::move(credentials), &port);
  // Or a second server would share the port in silence.
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  grpc::EnableDefaultHealthCheckService(true);
  std::unique_ptr<grpc::Server> server = builder.BuildAndStart();
  if (server == nullptr) {
    RejectOption("cannot listen on " + flag + " " + address +
                 ": the address is in use, not ours, or in a folder that cannot be written");
  }
  server->GetHealthCheckService()->SetServingStatus(kServiceName, true);
  address = WithPort(address, port);
  return server;
}

void ConfigureTransport(grpc::ServerBuilder& builder, const ServerOptions& options) {
  constexpr int kPingIdleClientsMs = 60'000;
  constexpr int kShortestClientPingMs = 5000;
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, kPingIdleClientsMs);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS,
                             kShortestClientPingMs);
  if (options.max_connection_seconds > 0) {
    builder.AddChannelArgument(GRPC_ARG_MAX_CONNECTION_AGE_MS,
                               static_cast<int>(options.max_connection_seconds * std::milli::den));
  }
  // gRPC would inflate a request of any size before it could be measured.
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_GZIP, false);
  builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_DEFLATE, false);
  // The windows stay small, so that a call can send little that nobody has asked for.
  builder.AddChannelArgument(GRPC_ARG_HTTP2_BDP_PROBE, 0);
}

// Bounds what the service never sees: the requests of health checks and of reflection, and their
// threads. When this quota is spent, gRPC ends any caller's streams, so WatchMemory acts before.
void BoundTransport(grpc::ServerBuilder& builder, const ServerOptions& options) {
  constexpr uint64_t kNoBound = uint64_t{1} << 48;
  constexpr int kReflectionThreads = 16;
  grpc::ResourceQuota quota;
  quota.Resize(std::min(options.memory_budget_bytes, kNoBound));
  builder.SetResourceQuota(quota.SetMaxThreads(kReflectionThreads));
}

// Reflection registers itself with every server, and would start threads for nothing.
class WithoutPlugins : public grpc::ServerBuilderOption {
 public:
  void UpdateArguments(grpc::ChannelArguments* /*arguments*/) override {}
  void UpdatePlugins(std::vector<std::unique_ptr<grpc::ServerBuilderPlugin>>* plugins) override {
    plugins->clear();
  }
};

void LogPack(const Pack& pack) {
  LogLine("pack")
      .Text("spec", pack.id)
      .Text("digest", pack.digest)
      .Text("folder", pack.folder)
      .Text("error", pack.error)
      .Write();
}

}  // namespace

class Server::Parts {
 public:
  explicit Parts(const ServerOptions& options)
      : options_(options),
        tokens_(options.token_file),
        specs_(options.specs, options.spec_cache_entries),
        memory_(options.memory_budget_bytes),
        libraries_(memory_.ShareOfCache(options.api_cache_bytes), metrics_),
        files_(memory_.ShareOfCache(options.file_cache_bytes), metrics_),
        pool_(options.workers, options.max_queue, options.max_queue_bytes) {}

  ~Parts() {
    if (refresher_.joinable()) {
      {
        const std::lock_guard lock(mutex_);
        stopping_ = true;
      }
      stop_.notify_all();
      refresher_.join();
    }
    metrics_.StopExposing();
    if (server_ != nullptr) ShutDown();
    if (health_server_ != nullptr) health_server_->Shutdown(std::chrono::system_clock::now());
  }

  void StartInProcess() {
    grpc::ServerBuilder builder;
    AddService(builder, /*logs_calls=*/false);
    builder.SetOption(std::make_unique<WithoutPlugins>());
    grpc::EnableDefaultHealthCheckService(false);
    server_ = builder.BuildAndStart();
    if (server_ == nullptr) throw Error(ErrorKind::kInternal, "gRPC did not start");
    dispatcher_->Start();
  }

  void StartListening() {
    CheckSecurityOptions(options_);
    std::shared_ptr<grpc::ServerCredentials> credentials =
        options_.tls_cert.empty() ? grpc::InsecureServerCredentials()
                                  : certificates_.emplace(options_).Credentials();
    grpc::reflection::InitProtoReflectionServerBuilderPlugin();
    grpc::ServerBuilder builder;
    AddService(builder, /*logs_calls=*/true);
    ConfigureTransport(builder, options_);
    BoundTransport(builder, options_);
    if (!options_.metrics.empty()) {
      CheckHostAndPort("--metrics", options_.metrics);
      options_.metrics =
          WithPort(options_.metrics, metrics_.Expose(options_.metrics, [this] { return Load(); }));
    }
    server_ = StartOn(builder, "--listen", options_.listen, std::move(credentials));
    dispatcher_->Start();
    if (!options_.health_listen.empty()) {
      grpc::ServerBuilder health_builder;
      BoundTransport(health_builder, options_);
      health_server_ = StartOn(health_builder, "--health-listen", options_.health_listen,
                               grpc::InsecureServerCredentials());
    }

    const std::shared_ptr<const SpecCache::Catalog> catalog = specs_.catalog();
    for (const auto& entry : *catalog) LogPack(*entry.second);
    LogLine("listening")
        .Text("address", options_.listen)
        .Text("metrics", options_.metrics)
        .Text("health", options_.health_listen)
        .Text("version", REFSYNTH_VERSION)
        .Number("workers", static_cast<double>(options_.workers))
        .Number("memory_budget_bytes", static_cast<double>(options_.memory_budget_bytes))
        .Write();
    if (options_.refresh_seconds > 0) refresher_ = std::thread([this] { KeepRefreshing(); });
  }

  void ReportNotServing() {
    for (const grpc::Server* server : {server_.get(), health_server_.get()}) {
      if (server != nullptr && server->GetHealthCheckService() != nullptr) {
        server->GetHealthCheckService()->Shutdown();
      }
    }
  }

  // Shutdown tells the clients to go elsewhere at once, and then waits for their connections.
  void StopAccepting() {
    if (closer_.joinable()) return;
    dispatcher_->StopAccepting();
    closer_ = std::thread([this] {
      server_->Shutdown();
      const std::lock_guard lock(mutex_);
      connections_closed_ = true;
      stop_.notify_all();
    });
  }

  const ServerOptions& options() const { return options_; }
  const Pool& pool() const { return pool_; }
  const Dispatcher& dispatcher() const { return *dispatcher_; }
  grpc::Server& server() { return *server_; }

 private:
  void AddService(grpc::ServerBuilder& builder, bool logs_calls) {
    // A call measures its request itself, so that the refusal can name the flag.
    builder.SetMaxReceiveMessageSize(-1);
    dispatcher_.emplace(builder, pool_,
                        JobResources{options_, specs_, libraries_, files_, memory_, metrics_},
                        tokens_, logs_calls);
  }

  Metrics::Load Load() const {
    const std::shared_ptr<const SpecCache::Catalog> catalog = specs_.catalog();
    const size_t broken = std::count_if(catalog->begin(), catalog->end(), [](const auto& entry) {
      return !entry.second->error.empty();
    });
    return {pool_.workers(),
            pool_.busy(),
            pool_.waiting(),
            dispatcher_->open_calls(),
            broken,
            memory_.bytes(),
            static_cast<size_t>(std::max<int64_t>(memory_.held(), 0)),
            certificates_ && certificates_->is_stale()};
  }

  void KeepRefreshing() {
    std::unique_lock lock(mutex_);
    while (!stop_.wait_for(lock, Seconds(options_.refresh_seconds), [&] { return stopping_; })) {
      lock.unlock();
      try {
        if (!tokens_.Refresh()) {
          LogLine("refresh").Text("error", "cannot read " + options_.token_file).Write();
        }
        for (const std::shared_ptr<const Pack>& pack : specs_.Refresh()) LogPack(*pack);
        if (certificates_) certificates_->Refresh();
      } catch (const std::exception& error) {
        LogLine("refresh").Text("error", error.what()).Write();
      }
      // The allocator would hold on to what the largest jobs freed.
      if (pool_.busy() == 0) malloc_trim(0);
      lock.lock();
    }
  }

  void ShutDown() {
    ReportNotServing();
    StopAccepting();
    dispatcher_->AbortCalls(Failure::Draining());
    dispatcher_->AwaitNoCalls(kFarewell);
    // An idle client, or one that watches our health, would keep its connection for ever.
    std::unique_lock lock(mutex_);
    while (!stop_.wait_for(lock, kFarewell, [&] { return connections_closed_; })) {
      lock.unlock();
      grpc_server_cancel_all_calls(server_->c_server());
      lock.lock();
    }
    lock.unlock();
    closer_.join();
    dispatcher_->Stop();
  }

  ServerOptions options_;
  Tokens tokens_;
  Metrics metrics_;
  SpecCache specs_;
  MemoryBudget memory_;
  LibraryCache libraries_;
  FileCache files_;
  std::optional<Certificates> certificates_;
  std::optional<Dispatcher> dispatcher_;
  std::unique_ptr<grpc::Server> server_;
  std::unique_ptr<grpc::Server> health_server_;
  // Last of these, so that its workers have let go of their calls before the rest is destroyed.
  Pool pool_;

  std::mutex mutex_;
  std::condition_variable stop_;
  bool stopping_ = false;
  bool connections_closed_ = false;
  std::thread refresher_;
  std::thread closer_;
};

std::unique_ptr<Server> Server::Listen(const ServerOptions& options) {
  ServerOptions resolved = Resolved(options);
  if (resolved.memory_budget_bytes == 0) resolved.memory_budget_bytes = UsableMemory() / 10 * 9;
  PrepareProcess(resolved);
  auto parts = std::make_unique<Parts>(resolved);
  parts->StartListening();
  return std::unique_ptr<Server>(new Server(std::move(parts)));
}

std::unique_ptr<Server> Server::InProcess(const ServerOptions& options) {
  ServerOptions resolved = Resolved(options);
  resolved.token_file.clear();
  PrepareProcess(resolved);
  auto parts = std::make_unique<Parts>(resolved);
  parts->StartInProcess();
  return std::unique_ptr<Server>(new Server(std::move(parts)));
}

Server::Server(std::unique_ptr<Parts> parts) : parts_(std::move(parts)) {}

Server::~Server() = default;

std::shared_ptr<grpc::Channel> Server::InProcessChannel() {
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(-1);
  return parts_->server().InProcessChannel(arguments);
}

const std::string& Server::address() const { return parts_->options().listen; }

size_t Server::busy_workers() const { return parts_->pool().busy(); }

size_t Server::open_calls() const { return parts_->dispatcher().open_calls(); }

void Server::ReportNotServing() { parts_->ReportNotServing(); }

void Server::StopAccepting() { parts_->StopAccepting(); }

}  // namespace refsynth::service
