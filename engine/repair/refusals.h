// Refusals are worded here and nowhere else. Spans come in the workspace's current text, and leave
// in the files as they were sent.
#ifndef REFSYNTH_ENGINE_REPAIR_REFUSALS_H_
#define REFSYNTH_ENGINE_REPAIR_REFUSALS_H_

#include <string>
#include <vector>

#include "engine/binding/locks.h"
#include "engine/refactor/synthesize.h"

namespace refsynth {

class Refusals {
 public:
  explicit Refusals(const Workspace& workspace) : workspace_(workspace) {}

  // For a lock that nothing mends.
  Refusal Broken(const OpenLock& lock, Analysis& analysis) const;
  Refusal Duplicate(const Target& declaration, const Target& other) const;
  Refusal Unencodable(const std::string& name, Span where) const;
  Refusal OverrideChanged(const Target& method, const Target& other, bool gained) const;
  Refusal InLibrary(const Target& declaration, const Target& library_one) const;
  Refusal MayOverride(const Target& declaration) const;
  Refusal Unknown(Span reference, const std::optional<std::string>& error) const;

  // These take spans in the files as they were sent.
  static Refusal NoName(const std::string& name);
  static Refusal Unparsable(const std::string& why, std::optional<Span> where);
  static Refusal NewError(const Diagnostic& error);
  static Refusal FileExists(const std::string& from, const std::string& to);
  static Refusal NoCandidate(const LockEnd& end, uint32_t lock, const Reference& given);

 private:
  Refusal Make(Refusal::Reason reason, std::string message, Target target, Target culprit) const;
  std::string Mention(const Target& target) const;

  const Workspace& workspace_;
};

// Adds the change of a name token to `name`. Refuses if its file's encoding cannot hold that.
std::optional<Refusal> ChangeName(const Workspace& workspace, Span token, const std::string& name,
                                  Changes& changes);

// Puts likely causes before their consequences, and keeps a readable number.
void RankRefusals(std::vector<Refusal>& refusals);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REPAIR_REFUSALS_H_
