// small_requests SOCKET FILE OFFSET NAME SECONDS: renames one name of a Java file again and again
// through the server at a Unix socket, a few calls at a time. Prints requests a second, and the
// median and 99th percentile of their seconds.
#include <grpcpp/grpcpp.h>

#include <algorithm>
#include <chrono>
#include <fstream>
#include <iostream>
#include <list>
#include <sstream>

#include "refsynth/v1/service.grpc.pb.h"

namespace refsynth {
namespace {

// Enough to keep two workers busy.
constexpr size_t kOpenCalls = 4;

using Clock = std::chrono::steady_clock;

double SecondsSince(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

// One call. All run on one thread, which leaves as much of the machine as possible to the server.
class PendingRename {
 public:
  PendingRename(v1::RefsynthService::Stub& stub, const v1::RenameRequest& request,
                grpc::CompletionQueue& queue) {
    context_.set_deadline(std::chrono::system_clock::now() + std::chrono::seconds(10));
    reader_ = stub.AsyncRename(&context_, request, &queue, this);
  }

  // Takes the outcome of its last operation, and tells whether the call is over.
  bool Advance(bool ok) {
    if (finishing_) return true;
    edits_ += ok ? response_.outcome().edits_size() : 0;
    finishing_ = !ok || response_.has_summary();
    if (finishing_) {
      reader_->Finish(&status_, this);
    } else {
      reader_->Read(&response_, this);
    }
    return false;
  }

  bool succeeded() const { return status_.ok() && edits_ > 0; }
  double seconds() const { return SecondsSince(sent_); }

 private:
  Clock::time_point sent_ = Clock::now();
  grpc::ClientContext context_;
  std::unique_ptr<grpc::ClientAsyncReader<v1::RenameResponse>> reader_;
  v1::RenameResponse response_;
  grpc::Status status_;
  int edits_ = 0;
  bool finishing_ = false;
};

// Keeps `calls` open for `seconds`. Gives each one's duration, or none at all if one fails.
std::vector<double> KeepCalling(v1::RefsynthService::Stub& stub, const v1::RenameRequest& request,
                                size_t calls, double seconds) {
  grpc::CompletionQueue queue;
  std::list<PendingRename> open;
  std::vector<double> times;
  bool failed = false;
  const Clock::time_point start = Clock::now();
  while (open.size() < calls) open.emplace_back(stub, request, queue);
  void* tag = nullptr;
  for (bool ok = false; !open.empty() && queue.Next(&tag, &ok);) {
    auto* call = static_cast<PendingRename*>(tag);
    if (!call->Advance(ok)) continue;
    failed |= !call->succeeded();
    times.push_back(call->seconds());
    open.remove_if([&](const PendingRename& other) { return &other == call; });
    if (!failed && SecondsSince(start) < seconds) open.emplace_back(stub, request, queue);
  }
  return failed ? std::vector<double>() : times;
}

int RunLoad(const std::string& socket, const v1::RenameRequest& request, double seconds) {
  const auto stub = v1::RefsynthService::NewStub(
      grpc::CreateChannel("unix:" + socket, grpc::InsecureChannelCredentials()));
  KeepCalling(*stub, request, 1, 0);
  const Clock::time_point start = Clock::now();
  std::vector<double> all = KeepCalling(*stub, request, kOpenCalls, seconds);
  const double elapsed = SecondsSince(start);
  if (all.empty()) {
    std::cerr << "a rename failed\n";
    return 1;
  }
  std::sort(all.begin(), all.end());
  std::cout << static_cast<double>(all.size()) / elapsed << " " << all[all.size() / 2] << " "
            << all[all.size() * 99 / 100] << "\n";
  return 0;
}

}  // namespace
}  // namespace refsynth

int main(int argc, char** argv) try {
  if (argc != 6)
    throw std::invalid_argument("usage: small_requests SOCKET FILE OFFSET NAME SECONDS");
  std::ostringstream source;
  source << std::ifstream(argv[2]).rdbuf();
  refsynth::v1::RenameRequest request;
  request.set_spec("java");
  refsynth::v1::File& file = *request.mutable_program()->add_files();
  file.set_name(argv[2]);
  file.set_source(source.str());
  refsynth::v1::Renaming& renaming = *request.add_renamings();
  renaming.mutable_at()->set_start(std::stoul(argv[3]));
  renaming.mutable_at()->set_end(std::stoul(argv[3]));
  renaming.set_new_name(argv[4]);
  return refsynth::RunLoad(argv[1], request, std::stod(argv[5]));
} catch (const std::exception& error) {
  std::cerr << error.what() << "\n";
  return 2;
}
