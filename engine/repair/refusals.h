// Refusals are worded here and nowhere else. A message starts with the cause and names no place,
// since the refusal's fields do. Spans come in the workspace's current text, and leave in the files
// as they were sent.
#ifndef REFSYNTH_ENGINE_REPAIR_REFUSALS_H_
#define REFSYNTH_ENGINE_REPAIR_REFUSALS_H_

#include <optional>
#include <string>
#include <vector>

#include "engine/binding/lock_judge.h"
#include "engine/refactor/synthesize.h"

namespace refsynth {

class Refusals {
 public:
  explicit Refusals(const Workspace& workspace) : workspace_(workspace) {}

  // For a lock that nothing mends. `cause` is the spec's explanation, if it has one.
  Refusal Broken(const LockJudge::Broken& broken, LockJudge& judge, const std::string& cause) const;
  Refusal Copied(const OpenLock& lock, Span other) const;
  Refusal BuiltInCaptured(Span use, const Target& culprit) const;
  Refusal Duplicate(const Target& declaration, const Target& other) const;
  Refusal Unencodable(const std::string& name, Span where) const;
  Refusal OverrideChanged(const Target& method, const Target& other, bool gained) const;
  Refusal DispatchChanged(Span type, const Target& then, const Target& now) const;
  Refusal InLibrary(const Target& declaration, const Target& library_one) const;
  Refusal MayOverride(const Target& declaration, const Analysis& analysis) const;
  Refusal Unknown(Span reference, const Analysis& analysis) const;
  Refusal TooNarrow(Span declaration, const std::string& access) const;
  Refusal Pinned(Span declaration, const std::string& why, const Target& culprit) const;
  // `member` is the name of what is generated from `origin`.
  Refusal Generated(const std::string& member, const Target& origin) const;
  Refusal LookedUp(Span declaration, const std::string& name) const;
  Refusal Misfiled(Span declaration) const;
  Refusal MixedRuns(Span one, Span other) const;

  // These take spans in the files as they were sent.
  Refusal ReadOnly(Span place) const;
  static Refusal NoName(const std::string& name);
  static Refusal Unparsable(const std::string& why, std::optional<Span> where);
  static Refusal NewError(const Diagnostic& error);
  static Refusal FileExists(const std::string& from, const std::string& to);
  static Refusal NoCandidate(const LockEnd& end, const OpenLock& lock, const Workspace& workspace);

 private:
  Refusal OffTarget(const OpenLock& lock, LockJudge& judge) const;
  Refusal Make(Refusal::Reason reason, std::string message, Target target, Target culprit) const;
  std::string Mention(const Target& target) const;
  std::string WayOutOfMissing() const;

  const Workspace& workspace_;
};

// Adds the change of a name token to `name`. Refuses if its file's encoding cannot hold that.
std::optional<Refusal> ChangeName(const Workspace& workspace, Span token, const std::string& name,
                                  Changes& changes);

void Append(std::vector<Refusal> more, std::vector<Refusal>& refusals);

// Puts likely causes before their consequences, keeps a readable number, and ends each message with
// what the user can do. That depends on what they asked for.
enum class Request : uint8_t { kUnlock, kRename, kPlan, kGuard };
void FinishRefusals(std::vector<Refusal>& refusals, Request request);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REPAIR_REFUSALS_H_
