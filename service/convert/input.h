#ifndef REFSYNTH_SERVICE_CONVERT_INPUT_H_
#define REFSYNTH_SERVICE_CONVERT_INPUT_H_

#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <vector>

#include "engine/refactor/edits.h"
#include "engine/refactor/locks.h"
#include "engine/refactor/program.h"
#include "engine/refactor/rename.h"
#include "engine/refactor/synthesize.h"
#include "refsynth/v1/service.pb.h"
#include "service/convert/node_text.h"

namespace refsynth::service {

template <typename Message>
using Repeated = google::protobuf::RepeatedPtrField<Message>;

// A request's program in the form that the engine takes. It also converts anything with a position
// in that program between the API's messages and the engine's structs. Reading throws Failure.
class Input {
 public:
  // Takes the texts out of `message`. Every hole in it must be one of the `locks`. One of those
  // without a target is a fault, unless `skips_unknown`.
  Input(v1::Program& message, const Repeated<v1::Reference>& locks, const v1::Locks& complete_locks,
        Budget& budget, bool skips_unknown = false);

  void set_library(std::shared_ptr<const Library> library);
  const Program& program() const { return program_; }
  const std::vector<Reference>& locks() const { return locks_; }
  Locks TakeCompleteLocks() { return std::move(complete_locks_); }
  std::vector<Renaming> Read(const Repeated<v1::Renaming>& renamings) const;
  Subject Read(const v1::Subject& subject) const;

  // For a file that is new, or that moves from `origin`.
  std::string NewFileName(const std::string& name, std::optional<uint32_t> origin) const;
  void Write(const Span& span, v1::Span& out) const;
  void Write(const Target& target, v1::Target& out) const;
  void Write(const Reference& reference, v1::Reference& out) const;
  void Write(const Diagnostic& diagnostic, v1::Diagnostic& out) const;
  void Write(const Missing& missing, v1::Missing& out) const;
  void Write(const SynthesisEvent& event, v1::SynthesisEvent& out) const;
  void Write(const Refusal& refusal, v1::Refusal& out) const;
  // `edits` are those of one file.
  std::vector<v1::Edit> Convert(std::span<const Edit> edits, const Budget& budget) const;

 private:
  // `role` and `index` name the span's owner in a message.
  Span Read(const v1::Span& span, const char* role, size_t index) const;
  Reference Read(const v1::Reference& lock, size_t index) const;
  void Read(const v1::Locks& message, const Budget& budget);
  void CheckHolesAreLocked(const v1::Program& message) const;

  void Write(const Candidate& candidate, v1::Candidate& out) const;
  void Write(const LockEnd& end, v1::LockEnd& out) const;

  Program program_;
  // For the files that were sent as nodes.
  std::map<uint32_t, NodeRanges> nodes_;
  std::vector<std::string> given_names_;
  bool has_backslashes_ = false;
  std::vector<Reference> locks_;
  // Where each of those stands in the request.
  std::vector<uint32_t> lock_indexes_;
  Locks complete_locks_;
};

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_CONVERT_INPUT_H_
