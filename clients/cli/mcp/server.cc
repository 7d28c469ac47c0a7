#include "clients/cli/mcp/server.h"

#include <unistd.h>
#include <condition_variable>
#include <deque>
#include <iostream>
#include <mutex>
#include <thread>

#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "clients/cli/files/files.h"
#include "clients/cli/mcp/tools.h"
#include "clients/cli/output/console.h"

namespace refsynth::cli {
namespace {

// The first has no handshake: each request names it.
constexpr char kCurrentVersion[] = "2026-07-28";
constexpr char kHandshakeVersion[] = "2025-11-25";
constexpr char kVersionKey[] = "io.modelcontextprotocol/protocolVersion";
constexpr char kInstructions[] =
    "Binding-safe refactoring. Call `guard` after editing code by any other means: it finds the "
    "names that the edit has silently rebound. No tool writes a file unless `write` is true.";

enum RpcError : int {
  kParseError = -32700,
  kInvalidRequest = -32600,
  kMethodNotFound = -32601,
  kInvalidParams = -32602,
  kUnsupportedVersion = -32022,
};

Json MemberOf(const Json& object, const char* key) {
  return object.is_object() && object.contains(key) ? object[key] : Json();
}

Json Identity() { return {{"name", "refsynth"}, {"version", REFSYNTH_VERSION}}; }

Json Capabilities() { return {{"tools", Json::object()}}; }

// The reading thread answers all but the calls of tools, so it never waits for one.
class McpServer {
 public:
  explicit McpServer(const Options& options) : tools_(options), worker_([this] { Work(); }) {}

  void Run() {
    for (std::string line; std::getline(std::cin, line);) {
      if (line.find_first_not_of(" \t\r") != std::string::npos) Receive(line);
    }
    {
      const std::lock_guard lock(mutex_);
      has_ended_ = true;
    }
    wake_.notify_one();
    worker_.join();
  }

 private:
  struct Call {
    Json id;
    std::string tool;
    Json arguments;
    bool is_current = false;
  };

  void Receive(const std::string& line) {
    constexpr int kDeepest = 64;
    bool is_too_deep = false;
    const auto limit_depth = [&](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
      is_too_deep |= depth > kDeepest;
      return !is_too_deep;
    };
    const Json message = Json::parse(line, limit_depth, false);
    if (message.is_discarded() || is_too_deep)
      return Fail({}, kParseError, "the line is no JSON, or nests too deeply");
    const Json id = MemberOf(message, "id");
    const Json method = MemberOf(message, "method");
    const Json params = MemberOf(message, "params");
    if (!method.is_string() || !(id.is_null() || id.is_string() || id.is_number())) {
      return Fail(id.is_structured() ? Json() : id, kInvalidRequest, "this is no request");
    }
    if (id.is_null()) {
      if (method == "notifications/cancelled") Cancel(MemberOf(params, "requestId"));
      return;
    }
    const Json version = MemberOf(MemberOf(params, "_meta"), kVersionKey);
    if (!version.is_null() && version != kCurrentVersion && version != kHandshakeVersion) {
      return Fail(id, kUnsupportedVersion, "Unsupported protocol version",
                  {{"supported", Json::array({kCurrentVersion, kHandshakeVersion})},
                   {"requested", version}});
    }
    Answer(id, method.get<std::string>(), params, version == kCurrentVersion);
  }

  void Answer(const Json& id, const std::string& method, const Json& params, bool is_current) {
    constexpr int kHourMs = 3'600'000;
    const Json lasting = {{"ttlMs", kHourMs}, {"cacheScope", "public"}};
    if (method == "initialize") {
      return Reply(id,
                   {{"protocolVersion", kHandshakeVersion},
                    {"capabilities", Capabilities()},
                    {"serverInfo", Identity()},
                    {"instructions", kInstructions}},
                   false);
    }
    if (method == "server/discover") {
      Json result = {{"supportedVersions", Json::array({kCurrentVersion, kHandshakeVersion})},
                     {"capabilities", Capabilities()},
                     {"instructions", kInstructions}};
      result.update(lasting);
      return Reply(id, std::move(result), true);
    }
    if (method == "ping" && !is_current) return Reply(id, Json::object(), false);
    if (method == "tools/list") {
      Json result = {{"tools", ListTools()}};
      if (is_current) result.update(lasting);
      return Reply(id, std::move(result), is_current);
    }
    if (method != "tools/call") return Fail(id, kMethodNotFound, "there is no method " + method);
    const Json name = MemberOf(params, "name");
    if (!name.is_string() || FindTool(name.get<std::string>()) == nullptr) {
      return Fail(id, kInvalidParams, "there is no tool " + name.dump());
    }
    {
      const std::lock_guard lock(mutex_);
      calls_.push_back({id, name.get<std::string>(), MemberOf(params, "arguments"), is_current});
    }
    wake_.notify_one();
  }

  void Cancel(const Json& id) {
    const std::lock_guard lock(mutex_);
    std::erase_if(calls_, [&](const Call& call) { return call.id == id; });
    if (id.is_null() || running_ != id) return;
    running_ = {};
    tools_.SetCancelled(true);
  }

  void Work() {
    tools_.WarmUp();
    std::unique_lock lock(mutex_);
    while (true) {
      wake_.wait(lock, [this] { return has_ended_ || !calls_.empty(); });
      if (calls_.empty()) return;
      const Call call = std::move(calls_.front());
      calls_.pop_front();
      running_ = call.id;
      tools_.SetCancelled(false);
      lock.unlock();
      Json result = tools_.Call(call.tool, call.arguments);
      lock.lock();
      // A call that was cancelled gets no answer.
      if (std::exchange(running_, {}).is_null()) continue;
      lock.unlock();
      Reply(call.id, std::move(result), call.is_current);
      lock.lock();
    }
  }

  void Reply(const Json& id, Json result, bool is_current) {
    if (is_current) {
      result["resultType"] = "complete";
      result["_meta"]["io.modelcontextprotocol/serverInfo"] = Identity();
    }
    Send({{"jsonrpc", "2.0"}, {"id", id}, {"result", std::move(result)}});
  }

  void Fail(const Json& id, RpcError code, const std::string& message, const Json& data = {}) {
    Json error = {{"code", code}, {"message", message}};
    if (!data.is_null()) error["data"] = data;
    Send({{"jsonrpc", "2.0"}, {"id", id}, {"error", std::move(error)}});
  }

  void Send(const Json& message) {
    const std::string line = message.dump(-1, ' ', true, Json::error_handler_t::replace) + "\n";
    const std::lock_guard lock(output_mutex_);
    try {
      Print(line);
    } catch (const Failure&) {
      // The client is gone, and so its input ends too.
      return;
    }
  }

  Tools tools_;
  std::mutex output_mutex_;
  std::mutex mutex_;
  std::condition_variable wake_;
  std::deque<Call> calls_;
  // The id of the call that is being worked on, unless it has been cancelled.
  Json running_;
  bool has_ended_ = false;
  std::thread worker_;
};

}  // namespace

ExitCode ServeMcp(const Options& options) {
  if (options.paths.size() != 1 || !IsFolder(options.paths[0]))
    throw BadInput("ROOT must be one folder");
  Options rooted = options;
  rooted.json = false;
  // The other paths on the command line are meant from where it was given.
  for (std::string* path : {&rooted.jdk, &rooted.remote.token_file, &rooted.remote.tls_ca,
                            &rooted.remote.tls_cert, &rooted.remote.tls_key}) {
    if (!path->empty()) *path = std::filesystem::absolute(*path);
  }
  for (std::string& folder : rooted.server.specs) folder = std::filesystem::absolute(folder);
  rooted.classpath = absl::StrSplit(absl::StrJoin(options.classpath, ":"), ':', absl::SkipEmpty());
  for (std::string& entry : rooted.classpath) entry = std::filesystem::absolute(entry);
  if (std::string& address = rooted.remote.address; address.starts_with("unix:")) {
    address = "unix:" + std::filesystem::absolute(address.substr(address.find(':') + 1)).string();
  }
  if (chdir(options.paths[0].c_str()) != 0)
    throw BadInput(SystemErrorText("enter", options.paths[0]));
  rooted.paths = {"."};
  McpServer(rooted).Run();
  return ExitCode::kDone;
}

}  // namespace refsynth::cli
