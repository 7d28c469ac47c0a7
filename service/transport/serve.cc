#include <pthread.h>

#include <csignal>
#include <ctime>
#include <functional>

#include "service/observe/log.h"
#include "service/rpc.h"
#include "service/transport/server.h"

namespace refsynth::service {
namespace {

// Waits until `is_done` says so or the time is up. False if one of `signals` came first.
bool WaitUnlessSignalled(const sigset_t& signals, double seconds,
                         const std::function<bool()>& is_done) {
  constexpr timespec kPollInterval{.tv_sec = 0, .tv_nsec = 10'000'000};
  const auto end = Clock::now() + Seconds(seconds);
  while (!is_done() && Clock::now() < end) {
    if (sigtimedwait(&signals, nullptr, &kPollInterval) > 0) return false;
  }
  return true;
}

}  // namespace

void Serve(const ServerOptions& options) {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGTERM);
  sigaddset(&signals, SIGINT);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  // A log reader that has gone must not end the server.
  static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
  CaptureLibraryLogs();

  std::unique_ptr<Server> server = Server::Listen(options);
  int received = 0;
  sigwait(&signals, &received);

  server->ReportNotServing();
  LogLine("draining").Number("open_calls", static_cast<double>(server->open_calls())).Write();
  // Kubernetes sends SIGTERM while clients are still being sent here.
  const double delay = received == SIGTERM ? options.drain_delay_seconds : 0;
  if (WaitUnlessSignalled(signals, delay, [] { return false; })) {
    server->StopAccepting();
    WaitUnlessSignalled(signals, options.drain_seconds, [&] { return server->open_calls() == 0; });
  }
  const size_t aborted = server->open_calls();
  server.reset();
  LogLine("stopped").Number("aborted_calls", static_cast<double>(aborted)).Write();
}

}  // namespace refsynth::service
