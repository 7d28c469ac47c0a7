// Converts between the API's messages and the command's structs.
#ifndef REFSYNTH_CLIENTS_CLI_RPC_MESSAGES_H_
#define REFSYNTH_CLIENTS_CLI_RPC_MESSAGES_H_

#include <optional>
#include <vector>

#include "clients/cli/rpc/client.h"
#include "refsynth/v1/service.pb.h"

namespace refsynth::cli {

// Adds all but the APIs, because what is sent for them depends on what the server has cached.
// Without the contents, which an Upload adds.
void AddProgram(const Request& request, v1::Program& program);
void AddEarlier(const EarlierVersion& version, v1::Program& program);
void AddLocks(const std::vector<Reference>& locks,
              google::protobuf::RepeatedPtrField<v1::Reference>& messages);
void AddLocks(const Locks& locks, v1::Locks& message);

// Throws Failure, with "the server's answer has FAULT", unless it holds.
void RequireOfAnswer(bool holds, const char* fault);

// Reads the answer to one request. Throws Failure for a part that does not fit the request, so that
// a faulty server cannot make the client write where it should not.
class AnswerReader {
 public:
  explicit AnswerReader(const std::vector<SourceFile>& files, size_t locks = 0)
      : files_(files), locks_(locks) {}

  Span Read(const v1::Span& span) const;
  Target Read(const v1::Target& target) const;
  Reference Read(const v1::Reference& reference) const;
  Diagnostic Read(const v1::Diagnostic& diagnostic) const;
  Missing Read(const v1::Missing& missing) const;
  Finding Read(const v1::Finding& finding, const std::vector<EarlierVersion>& earlier) const;
  // Nothing for a kind of event that this version does not know.
  std::optional<SynthesisResult> Read(const v1::SynthesisEvent& event) const;
  void ReadInto(const v1::Locks& message, Locks& locks) const;
  void ReadInto(const v1::Outcome& outcome, Proposal& proposal) const;

 private:
  // A span that is to be edited or marked.
  Span ReadWritable(const v1::Span& span) const;
  uint32_t LockIndex(uint32_t lock) const;
  uint32_t WritableFile(uint32_t file) const;
  void ReadFileChanges(const v1::Outcome& outcome, Proposal& proposal) const;

  const std::vector<SourceFile>& files_;
  size_t locks_;
};

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_RPC_MESSAGES_H_
