#ifndef REFSYNTH_CLIENTS_CLI_RPC_UPLOAD_H_
#define REFSYNTH_CLIENTS_CLI_RPC_UPLOAD_H_

#include <string>
#include <vector>

#include "clients/cli/rpc/client.h"
#include "refsynth/v1/service.pb.h"

namespace refsynth::cli {

// Decides which contents of a program go into each attempt of a call. At first a server gets only
// the digests of what it may have cached.
class Upload {
 public:
  Upload(const Request& request, bool has_api_digests, bool has_file_digests);

  // Sets the contents of the files and the APIs, or their digests.
  void Fill(v1::Program& program) const;
  // Whether the call failed for want of contents that the next attempt has.
  bool Extend(const v1::ErrorDetail& detail);

 private:
  const Request& request_;
  bool has_api_digests_;
  const bool keeps_files_;
  // Empty for a file that is sent whole.
  std::vector<std::string> file_digests_;
  bool has_missed_files_ = false;
};

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_RPC_UPLOAD_H_
