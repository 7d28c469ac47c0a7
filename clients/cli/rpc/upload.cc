#include "clients/cli/rpc/upload.h"

#include "service/packs/digest.h"

namespace refsynth::cli {
namespace {

// A smaller program takes less time to send than a second call would.
bool IsWorthCaching(const std::vector<SourceFile>& files) {
  constexpr size_t kLeastBytes = size_t{256} << 10;
  size_t bytes = 0;
  for (const SourceFile& file : files) bytes += file.bytes.size();
  return bytes >= kLeastBytes;
}

}  // namespace

Upload::Upload(const Request& request, bool has_api_digests, bool has_file_digests)
    : request_(request),
      has_api_digests_(has_api_digests),
      keeps_files_(has_file_digests && IsWorthCaching(request.files)),
      file_digests_(request.files.size()) {
  for (size_t index = 0; keeps_files_ && index < file_digests_.size(); ++index) {
    const SourceFile& file = request.files[index];
    if (!file.is_aterm) file_digests_[index] = service::Sha256(file.bytes);
  }
}

void Upload::Fill(v1::Program& program) const {
  program.set_keep_files(keeps_files_);
  for (size_t index = 0; index < file_digests_.size(); ++index) {
    const SourceFile& file = request_.files[index];
    v1::File& message = *program.mutable_files(static_cast<int>(index));
    if (file_digests_[index].empty()) {
      *(file.is_aterm ? message.mutable_aterm() : message.mutable_source()) = file.bytes;
    } else {
      message.set_digest(file_digests_[index]);
    }
  }
  program.clear_apis();
  for (const std::string& api : request_.apis) {
    has_api_digests_ ? program.add_apis()->set_digest(service::Sha256(api))
                     : program.add_apis()->set_content(api);
  }
}

// A second miss means another replica, or a cache that is too small, and then all files go.
bool Upload::Extend(const v1::ErrorDetail& detail) {
  if (detail.kind() == v1::ERROR_KIND_API_NOT_CACHED) return std::exchange(has_api_digests_, false);
  if (detail.kind() != v1::ERROR_KIND_FILES_NOT_CACHED) return false;
  const std::string needed = std::exchange(has_missed_files_, true) ? "" : detail.needed_files();
  bool has_more = false;
  for (size_t index = 0; index < file_digests_.size(); ++index) {
    if (index / 8 < needed.size() && (needed[index / 8] >> index % 8 & 1) == 0) continue;
    has_more |= !std::exchange(file_digests_[index], "").empty();
  }
  return has_more;
}

}  // namespace refsynth::cli
