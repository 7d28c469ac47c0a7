#include "engine/review/wording.h"

#include "absl/strings/str_replace.h"
#include "engine/binding/instances.h"

namespace refsynth {
namespace {

std::string QuotedName(const Workspace& workspace, const Target& target) {
  return "`" + NameOfTarget(workspace, target) + "`";
}

// Its advice is for a name that never had a declaration.
std::string WithoutAdvice(const std::string& message) {
  return message.substr(0, message.find("; "));
}

void DescribeOtherTarget(Comparison& comparison, const OpenLock& lock, Finding& finding) {
  const Analysis& analysis = comparison.analysis;
  const TermId token = analysis.TokenAt(lock.name);
  const std::string use = QuotedName(comparison.workspace, {lock.name});
  const bool is_call = lock.locked->kind == UseLock::Kind::kCall;
  const std::optional<std::string> error = analysis.ErrorAt(token);
  finding.kind = Finding::Kind::kLeftBehind;
  if (!is_call && comparison.IsRenamed(lock.target) && !comparison.IsEdited(lock.name)) {
    finding.message = use + " was left behind when its declaration became " +
                      QuotedName(comparison.workspace, lock.target);
  } else if (!finding.means.known()) {
    finding.message = use + " no longer reaches " +
                      (is_call ? "what it called" : "its declaration") +
                      (error ? ": " + WithoutAdvice(*error) : "");
  } else if (is_call || analysis.Has(token, comparison.properties.overloaded)) {
    finding.kind = Finding::Kind::kOverloadChanged;
    finding.message = use + " now calls another overload";
  } else {
    finding.kind = Finding::Kind::kCaptured;
    finding.message = use + " now means another declaration";
  }
}

}  // namespace

Finding DescribeBroken(Comparison& comparison, const LockJudge::Broken& broken) {
  const OpenLock& lock = *broken.lock;
  const Analysis& analysis = comparison.analysis;
  const TermId token = analysis.TokenAt(lock.name);
  const std::string use = QuotedName(comparison.workspace, {lock.name});
  Finding finding{.kind = Finding::Kind::kReceiverChanged, .meant = lock.target};
  switch (broken.fault) {
    case LockJudge::Fault::kInstance:
      finding.message =
          use + (lock.locked->kind == UseLock::Kind::kInstance ? " is now" : " now goes through") +
          " an object of another class";
      finding.meant = comparison.ledger.TargetOf(LockedInstance(lock));
      finding.means = analysis.TargetOf(analysis.NameIn(token, comparison.properties.instance));
      break;
    case LockJudge::Fault::kManner: {
      const std::string manner = absl::StrReplaceAll(analysis.MannerOf(token), {{"_", ", "}});
      finding.message = use + " now reaches its declaration in another way" +
                        (manner.empty() ? "" : " (" + manner + ")");
      break;
    }
    case LockJudge::Fault::kError:
      finding.kind = analysis.ErrorAt(token) ? Finding::Kind::kNewError : Finding::Kind::kClash;
      finding.message = WithoutAdvice(
          analysis.ErrorAt(token).value_or(use + " means one of two declarations that clash"));
      break;
    default:
      finding.means = analysis.TargetOf(comparison.judge.ActualTarget(lock));
      DescribeOtherTarget(comparison, lock, finding);
  }
  finding.meant = analysis.ToFile(finding.meant);
  finding.means = analysis.ToFile(finding.means);
  const auto deleted = comparison.carried.deleted.find(lock.locked->target);
  if (deleted != comparison.carried.deleted.end()) finding.deleted = deleted->second.place;
  return finding;
}

Finding DescribeCapturedUnknown(const Comparison& comparison, Span use, const Target& local) {
  return {.kind = Finding::Kind::kCaptured,
          .message = QuotedName(comparison.workspace, {use}) +
                     " meant something that is missing, and now means a local declaration",
          .means = comparison.analysis.ToFile(local)};
}

Finding DescribeRefusal(const Refusal& refusal) {
  const bool is_dispatch = refusal.reason == Refusal::Reason::kOverrideChanged;
  Finding finding{.kind = is_dispatch ? Finding::Kind::kOverrideChanged
                          : refusal.reason == Refusal::Reason::kDuplicate
                              ? Finding::Kind::kClash
                              : Finding::Kind::kNewError};
  // A refusal tells of an edit that is not made yet.
  finding.message = absl::StrReplaceAll(WithoutAdvice(refusal.message),
                                        {{"` would come to override ", "` now overrides "},
                                         {"` would no longer override ", "` no longer overrides "},
                                         {" would run another `", " now run another `"},
                                         {"` would clash with ", "` clashes with "},
                                         {"` would not stand in ", "` does not stand in "}});
  const bool has_lost = is_dispatch && finding.message.find("` no longer ") != std::string::npos;
  (has_lost ? finding.meant : finding.means) = refusal.culprit;
  if (is_dispatch && refusal.reference) finding.meant = refusal.target;
  return finding;
}

Finding DescribeMisfiled(const std::string& right_name) {
  return {.kind = Finding::Kind::kLeftBehind,
          .message = "its file was left behind, and has to become " + right_name};
}

}  // namespace refsynth
