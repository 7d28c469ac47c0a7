// small_requests SOCKET FILE OFFSET NAME SECONDS: renames one name of a Java file again and again
// through the server at a Unix socket, from a few clients. Prints requests a second, and the median
// and 99th percentile of their seconds.
#include <grpcpp/grpcpp.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <fstream>
#include <iostream>
#include <sstream>
#include <thread>

#include "refsynth/v1/service.grpc.pb.h"

namespace refsynth {
namespace {

// Enough to keep two workers busy.
constexpr size_t kClients = 4;

bool RenamesOnce(v1::RefsynthService::Stub& stub, const v1::RenameRequest& request) {
  grpc::ClientContext context;
  context.set_deadline(std::chrono::system_clock::now() + std::chrono::seconds(10));
  const auto reader = stub.Rename(&context, request);
  int edits = 0;
  for (v1::RenameResponse response; reader->Read(&response);)
    edits += response.outcome().edits_size();
  return reader->Finish().ok() && edits > 0;
}

int RunLoad(const std::string& socket, const v1::RenameRequest& request, double seconds) {
  using Clock = std::chrono::steady_clock;
  const auto since = [](Clock::time_point start) {
    return std::chrono::duration<double>(Clock::now() - start).count();
  };
  const auto stub = v1::RefsynthService::NewStub(
      grpc::CreateChannel("unix:" + socket, grpc::InsecureChannelCredentials()));
  std::atomic<bool> failed = !RenamesOnce(*stub, request);
  std::vector<std::vector<double>> times(kClients);
  std::vector<std::thread> clients;
  clients.reserve(kClients);
  const Clock::time_point start = Clock::now();
  for (std::vector<double>& own : times) {
    clients.emplace_back([&] {
      while (!failed && since(start) < seconds) {
        const Clock::time_point sent = Clock::now();
        if (!RenamesOnce(*stub, request)) failed = true;
        own.push_back(since(sent));
      }
    });
  }
  for (std::thread& client : clients) client.join();
  const double elapsed = since(start);
  std::vector<double> all;
  for (const std::vector<double>& own : times) all.insert(all.end(), own.begin(), own.end());
  if (failed || all.empty()) {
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
