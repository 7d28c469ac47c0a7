#include "engine/repair/refusals.h"

#include <algorithm>
#include <array>
#include <set>
#include <tuple>
#include <utility>

#include "engine/binding/instances.h"
#include "engine/binding/missing.h"

namespace refsynth {
namespace {

using Reason = Refusal::Reason;
using Fault = LockJudge::Fault;

constexpr size_t kMaxRefusals = 50;
constexpr std::string_view kWidenRemedy = "; pass --widen to allow that";

std::string_view Remedy(Reason reason, Request request) {
  if (request == Request::kGuard) {
    return reason == Reason::kUnknownReference
               ? "give all the sources and libraries that the program needs"
               : "mend it by hand, or accept it with a comment `refsynth: accept` on its line";
  }
  const bool is_general = reason == Reason::kUnknownReference || reason == Reason::kLookedUp;
  if (request == Request::kPlan && !is_general) {
    return "choose another destination, or change the code first";
  }
  const bool is_rename = request != Request::kUnlock;
  switch (reason) {
    case Reason::kLibrary:
      return "leave its name as it is";
    case Reason::kUnknownReference:
      return is_rename ? "give all the sources and libraries that the program needs"
                       : "give all the sources and libraries that the program needs when you lock, "
                         "or check it by hand and take its marker out";
    case Reason::kDeclarationDeleted:
      return "restore it, or take this use's marker out";
    case Reason::kDeclarationCopied:
      return "take the marker out of all copies but one";
    case Reason::kMixedRuns:
      return "lock and unlock all the files together, or give the locks up with `unlock --strip`";
    case Reason::kLookedUp:
      return "pass --allow-looked-up to insist";
    case Reason::kFileExists:
      return "choose another name, or another file";
    case Reason::kIllegalName:
    case Reason::kDuplicate:
      return is_rename ? "choose another name" : "give it another name";
    case Reason::kCaptured:
      return is_rename ? "choose another name" : "rename one of the two";
    case Reason::kOverrideChanged:
    case Reason::kNewError:
      return is_rename ? "choose another name" : "change the edit, and unlock again";
    case Reason::kUnreachable:
    case Reason::kOverloadChanged:
      break;
  }
  return is_rename ? "choose another name"
                   : "change the edit, or take this use's marker out to accept it";
}

std::string SomeOf(const std::vector<std::string>& names) {
  constexpr size_t kMostNamed = 3;
  std::string text;
  for (size_t index = 0; index < std::min(names.size(), kMostNamed); ++index) {
    text.append(index == 0 ? "" : ", ").append(names[index]);
  }
  if (names.size() <= kMostNamed) return text;
  return text + " and " + std::to_string(names.size() - kMostNamed) + " more";
}

}  // namespace

Refusal Refusals::Broken(const LockJudge::Broken& broken, LockJudge& judge,
                         const std::string& cause) const {
  const OpenLock& lock = *broken.lock;
  Analysis& analysis = judge.analysis();
  const Identity target = analysis.IdentityOf(lock.target);
  const TermId token = analysis.TokenAt(lock.name);
  const std::string subject = Mention({lock.name});
  Refusal refusal;
  if (const TermId twin = target == 0 ? 0 : analysis.TwinOf(target);
      twin != 0 && !lock.locked->faulty) {
    return Duplicate(lock.target, analysis.TargetOf(analysis.NameIn(twin)));
  }
  if (broken.fault == Fault::kTarget) {
    refusal = OffTarget(lock, judge);
  } else if (broken.fault == Fault::kInstance) {
    refusal = Make(
        Reason::kUnreachable,
        subject + " would go through another object: the one that it used cannot be named here",
        judge.ledger().TargetOf(LockedInstance(lock)), {});
  } else if (broken.fault == Fault::kManner) {
    refusal = Make(
        Reason::kUnreachable,
        subject + " would reach its declaration in another way than before, however it is spelled",
        lock.target, {});
  } else {
    refusal = Make(Reason::kNewError,
                   analysis.ErrorAt(token).value_or(subject + " clashes with another name"),
                   lock.target, {});
  }
  if (!cause.empty()) refusal.message = cause;
  refusal.lock = lock.index;
  refusal.reference = workspace_.ToFile(lock.name);
  return refusal;
}

Refusal Refusals::OffTarget(const OpenLock& lock, LockJudge& judge) const {
  const Analysis& analysis = judge.analysis();
  const TermId token = analysis.TokenAt(lock.name);
  const std::string subject = Mention({lock.name});
  const bool is_call = lock.locked->kind == UseLock::Kind::kCall;
  if (!lock.target.known()) {
    return Make(Reason::kDeclarationDeleted,
                "the declaration that " + subject + (is_call ? " calls" : " refers to") +
                    " was deleted, or its file was not given",
                {}, {});
  }
  if (NameOfTarget(workspace_, lock.target).empty()) {
    return Make(Reason::kUnreachable, "the library does not declare " + lock.target.symbol, {}, {});
  }
  const Target culprit = analysis.TargetOf(judge.ActualTarget(lock));
  const bool is_overload = is_call || analysis.Has(token, analysis.properties().overloaded);
  if (culprit.known() && is_overload) {
    return Make(
        Reason::kOverloadChanged,
        "another overload would take the call of " + subject + ", and no cast prevents that",
        lock.target, culprit);
  }
  if (culprit.known()) {
    const bool can_respell = !workspace_.language().rewrite_rules.empty();
    return Make(Reason::kCaptured,
                "another declaration would capture " + subject +
                    (can_respell ? ", and no qualifier reaches the one that it means"
                                 : ", and the pack has no respellings to get past it"),
                lock.target, culprit);
  }
  const std::string unreached =
      subject + " cannot reach " + (is_call ? "what it called" : "its declaration") + " from here";
  std::optional<std::string> error = analysis.ErrorAt(token);
  // Its advice is for a name that never had a declaration.
  if (error) error = error->substr(0, error->find("; "));
  return Make(is_overload ? Reason::kOverloadChanged : Reason::kUnreachable,
              error ? *error + ", so " + unreached : unreached, lock.target, {});
}

Refusal Refusals::BuiltInCaptured(Span use, const Target& culprit) const {
  Refusal refusal =
      Make(Reason::kCaptured, "another declaration would capture the built-in " + Mention({use}),
           {}, culprit);
  refusal.reference = workspace_.ToFile(use);
  return refusal;
}

Refusal Refusals::Copied(const OpenLock& lock, Span other) const {
  Refusal refusal = Make(Reason::kDeclarationCopied,
                         "the declaration of " + Mention(lock.target) +
                             " was copied, so its uses would no longer share it",
                         lock.target, {other});
  refusal.lock = lock.index;
  refusal.reference = workspace_.ToFile(lock.name);
  return refusal;
}

Refusal Refusals::Duplicate(const Target& declaration, const Target& other) const {
  return Make(Reason::kDuplicate,
              Mention(declaration) + " would clash with " +
                  (other.known() ? "another" : "a built-in") + " declaration",
              declaration, other);
}

Refusal Refusals::Unencodable(const std::string& name, Span where) const {
  return {Reason::kIllegalName,
          "`" + name + "` cannot be written in the encoding of " +
              workspace_.program().files[where.file].name + ", which is not UTF-8",
          std::nullopt, workspace_.ToFile(where)};
}

Refusal Refusals::OverrideChanged(const Target& method, const Target& other, bool gained) const {
  return Make(Reason::kOverrideChanged,
              Mention(method) +
                  (gained ? " would come to override " : " would no longer override ") +
                  (other.name ? "the inherited " : "") + Mention(other),
              method, other);
}

Refusal Refusals::DispatchChanged(Span type, const Target& then, const Target& now) const {
  const std::string name = NameOfTarget(workspace_, {type});
  const FrontEnd* front_end = workspace_.language().front_end.get();
  const bool is_named = front_end == nullptr || front_end->IsName(name);
  Refusal refusal =
      Make(Reason::kOverrideChanged,
           "objects of " + (is_named ? Mention({type}) : "this class") + " would run another `" +
               NameOfTarget(workspace_, then) + "` than before",
           then, now);
  refusal.reference = workspace_.ToFile(type);
  return refusal;
}

Refusal Refusals::InLibrary(const Target& declaration, const Target& library_one) const {
  const std::string subject = declaration == library_one ? Mention(declaration)
                                                         : Mention(declaration) + " overrides " +
                                                               Mention(library_one) + ", which";
  return Make(Reason::kLibrary, subject + " is declared in a library and cannot be renamed",
              declaration, library_one);
}

Refusal Refusals::MayOverride(const Target& declaration, const Analysis& analysis) const {
  const std::vector<std::string> missing =
      declaration.name ? MissingBehind(analysis, *declaration.name) : std::vector<std::string>();
  return Make(Reason::kUnknownReference,
              Mention(declaration) + " may override a declaration of something that is missing" +
                  (missing.empty() ? "" : " (" + SomeOf(missing) + ")" + WayOutOfMissing()),
              declaration, {});
}

Refusal Refusals::Unknown(Span reference, const Analysis& analysis) const {
  const std::vector<std::string> missing = MissingBehind(analysis, reference);
  std::optional<std::string> cause = analysis.ErrorAt(analysis.TokenAt(reference));
  if (cause) cause = cause->substr(0, cause->find("; "));
  if (!cause && !missing.empty()) cause = SomeOf(missing) + " cannot be found";
  Refusal refusal =
      Make(Reason::kUnknownReference,
           "it is unknown what " + Mention({reference}) + " refers to" +
               (cause ? " (" + *cause + ")" : "") + ", and the change could affect it" +
               (missing.empty() ? "" : WayOutOfMissing()),
           {}, {});
  refusal.reference = workspace_.ToFile(reference);
  return refusal;
}

std::string Refusals::WayOutOfMissing() const {
  return std::string("; give the libraries with `refsynth init` or --classpath") +
         (workspace_.program().trusts_missing ? "" : ", or pass --trust-missing");
}

Refusal Refusals::TooNarrow(Span declaration, const std::string& access) const {
  return Make(Reason::kUnreachable,
              (Mention({declaration}) + " would have to become " + access).append(kWidenRemedy),
              {declaration}, {});
}

Refusal Refusals::Pinned(Span declaration, const std::string& why, const Target& culprit) const {
  return Make(culprit.known() ? Reason::kDuplicate : Reason::kUnknownReference,
              why + ", so " + Mention({declaration}) + " cannot change safely; change it by hand",
              {declaration}, culprit);
}

Refusal Refusals::Generated(const std::string& member, const Target& origin) const {
  return Make(Reason::kOverrideChanged,
              "`" + member + "` is generated from " + Mention(origin) + "; rename that instead",
              origin, {});
}

Refusal Refusals::ReadOnly(Span place) const {
  return {Reason::kLibrary,
          workspace_.program().files[place.file].name +
              " would have to change, but is only read: git ignores it, or it is outside the given "
              "paths or the project's sources; name it or its folder too, or --exclude it",
          std::nullopt, place};
}

Refusal Refusals::LookedUp(Span declaration, const std::string& name) const {
  return Make(Reason::kLookedUp,
              "the platform looks `" + name + "` up by its name and place when the program runs",
              {declaration}, {});
}

Refusal Refusals::Misfiled(Span declaration) const {
  return Make(Reason::kFileExists,
              Mention({declaration}) + " would not stand in a file that is named after it",
              {declaration}, {});
}

Refusal Refusals::MixedRuns(Span one, Span other) const {
  Refusal refusal =
      Make(Reason::kMixedRuns, "the markers come from two runs of `lock`", {}, {other});
  refusal.reference = workspace_.ToFile(one);
  return refusal;
}

Refusal Refusals::NoName(const std::string& name) {
  return {Reason::kIllegalName, "`" + name + "` is a keyword or no legal name"};
}

Refusal Refusals::Unparsable(const std::string& why, std::optional<Span> where) {
  return {Reason::kIllegalName, "the name cannot stand everywhere that it would have to: " + why,
          std::nullopt, where};
}

Refusal Refusals::NewError(const Diagnostic& error) {
  return {Reason::kNewError, error.message + ", which is a new error", std::nullopt, error.span};
}

Refusal Refusals::FileExists(const std::string& from, const std::string& to) {
  return {Reason::kFileExists, from + " would have to become " + to + ", which exists"};
}

Refusal Refusals::NoCandidate(const LockEnd& end, const OpenLock& lock,
                              const Workspace& workspace) {
  const Reason reason = end.reason == LockEnd::Reason::kShadowed   ? Reason::kCaptured
                        : end.reason == LockEnd::Reason::kIllTyped ? Reason::kNewError
                                                                   : Reason::kUnreachable;
  Refusal refusal = Refusals(workspace).Make(reason, end.message, lock.target, {});
  refusal.lock = lock.index;
  refusal.reference = workspace.ToFile(lock.name);
  refusal.culprit = end.culprit;
  return refusal;
}

Refusal Refusals::Make(Reason reason, std::string message, Target target, Target culprit) const {
  for (Target* place : {&target, &culprit}) {
    if (place->name) place->name = workspace_.ToFile(*place->name);
  }
  return {reason,       std::move(message), std::nullopt,
          std::nullopt, std::move(target),  std::move(culprit)};
}

std::string Refusals::Mention(const Target& target) const {
  if (!target.name) return target.known() ? target.symbol : "an unknown declaration";
  return "`" + NameOfTarget(workspace_, target) + "`";
}

std::optional<Refusal> ChangeName(const Workspace& workspace, Span token, const std::string& name,
                                  Changes& changes) {
  changes[token.file].push_back({token.range(), workspace.Spell(token.file, name)});
  if (workspace.CanEncode(token.file, name)) return std::nullopt;
  return Refusals(workspace).Unencodable(name, token);
}

void Append(std::vector<Refusal> more, std::vector<Refusal>& refusals) {
  std::move(more.begin(), more.end(), std::back_inserter(refusals));
}

void FinishRefusals(std::vector<Refusal>& refusals, Request request) {
  constexpr std::array kOrder = {
      Reason::kMixedRuns,         Reason::kIllegalName,        Reason::kLibrary,
      Reason::kDeclarationCopied, Reason::kDeclarationDeleted, Reason::kDuplicate,
      Reason::kOverrideChanged,   Reason::kCaptured,           Reason::kUnreachable,
      Reason::kOverloadChanged,   Reason::kUnknownReference};
  std::ranges::stable_sort(refusals, {}, [&](const Refusal& refusal) {
    return std::ranges::find(kOrder, refusal.reason);
  });
  // A use that finds nothing is most likely the clash's consequence.
  if (std::ranges::count(refusals, Reason::kDuplicate, &Refusal::reason) != 0) {
    std::erase_if(refusals, [](const Refusal& refusal) {
      return refusal.reason == Reason::kUnreachable || refusal.reason == Reason::kOverloadChanged;
    });
  }
  // Each place is given once, and a clash is the same from both sides.
  std::set<Target> places;
  std::set<std::string> placeless;
  std::erase_if(refusals, [&](const Refusal& refusal) {
    const Target place = refusal.reference ? Target{refusal.reference} : refusal.target;
    if (!place.known()) return !placeless.insert(refusal.message).second;
    if (refusal.reason == Reason::kDuplicate && places.contains(refusal.culprit)) return true;
    return !places.insert(place).second;
  });
  // A list of what has to be widened is of use only if it is whole.
  size_t others = 0;
  std::erase_if(refusals, [&](const Refusal& refusal) {
    return !refusal.message.ends_with(kWidenRemedy) && ++others > kMaxRefusals;
  });
  for (Refusal& refusal : refusals) {
    // A spec's explanation may bring its own.
    if (refusal.message.find("; ") != std::string::npos) continue;
    refusal.message.append("; ").append(Remedy(refusal.reason, request));
  }
}

}  // namespace refsynth
