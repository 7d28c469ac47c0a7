#include "engine/repair/refusals.h"

#include <algorithm>
#include <array>
#include <set>

namespace refsynth {
namespace {

using Reason = Refusal::Reason;

constexpr size_t kMaxRefusals = 50;

}  // namespace

Refusal Refusals::Broken(const OpenLock& lock, Analysis& analysis) const {
  const Reference& reference = lock.reference;
  const Site name = workspace_.FindName(reference.name).value_or(Site{});
  const TermId token = analysis.TermAt(name);
  const PropertyIds& properties = workspace_.language().properties;
  const Identity target = analysis.IdentityOf(reference.target);
  const Identity actual = analysis.bindings().Of(token);
  const std::optional<std::string> error = analysis.ErrorAt(token);
  const std::string subject =
      "`" + std::string(workspace_.NameAt(name)) + "` at " + workspace_.Describe(reference.name);
  const std::string wanted = Mention(reference.target);
  const TermId twin = target == 0 ? 0 : analysis.Property(target, properties.duplicate);
  Refusal refusal;
  if (twin != 0 && !WasFaulty(reference)) {
    refusal = Duplicate(reference.target,
                        analysis.TargetOf(DeclarationIn(analysis.solver().terms(), twin)));
  } else if (actual != 0 && actual != target) {
    const Target culprit = analysis.TargetOf(actual);
    const bool is_overload = analysis.Property(token, properties.overloaded) != 0;
    refusal =
        Make(is_overload ? Reason::kOverloadChanged : Reason::kCaptured,
             subject + (is_overload ? " would select the overload " : " would be captured by ") +
                 Mention(culprit) + ", and no other spelling reaches " + wanted,
             reference.target, culprit);
  } else if (actual == target && error) {
    refusal =
        Make(Reason::kNewError, subject + " would be in error however it is spelled: " + *error,
             reference.target, {});
  } else {
    const bool is_overload = analysis.Property(token, properties.overloaded) != 0 && actual == 0;
    refusal = Make(is_overload ? Reason::kOverloadChanged : Reason::kUnreachable,
                   subject + " has no spelling that reaches " + wanted +
                       " through the same object" + (error ? " (" + *error + ")" : ""),
                   reference.target, {});
  }
  refusal.lock = lock.index;
  refusal.reference = workspace_.ToFile(reference.name);
  return refusal;
}

Refusal Refusals::Duplicate(const Target& declaration, const Target& other) const {
  return Make(Reason::kDuplicate,
              Mention(declaration) + " would clash with " +
                  (other.known() ? Mention(other) : "a built-in declaration"),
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
                  Mention(other),
              method, other);
}

Refusal Refusals::InLibrary(const Target& declaration, const Target& library_one) const {
  const std::string subject = declaration == library_one ? Mention(declaration)
                                                         : Mention(declaration) + " overrides " +
                                                               Mention(library_one) + ", which";
  return Make(Reason::kLibrary, subject + " is declared in a library and cannot be renamed",
              declaration, library_one);
}

Refusal Refusals::MayOverride(const Target& declaration) const {
  return Make(Reason::kUnknownReference,
              Mention(declaration) + " may override a declaration of something that is missing",
              declaration, {});
}

Refusal Refusals::Unknown(Span reference, const std::optional<std::string>& error) const {
  Refusal refusal =
      Make(Reason::kUnknownReference,
           "it is unknown what " + Mention({reference}) +
               " refers to, and the rename could affect it" + (error ? " (" + *error + ")" : ""),
           {}, {});
  refusal.reference = workspace_.ToFile(reference);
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
  return {Reason::kNewError, "the result would have a new error: " + error.message, std::nullopt,
          error.span};
}

Refusal Refusals::FileExists(const std::string& from, const std::string& to) {
  return {Reason::kFileExists, from + " would have to become " + to + ", which exists"};
}

Refusal Refusals::NoCandidate(const LockEnd& end, uint32_t lock, const Reference& given) {
  const Reason reason = end.reason == LockEnd::Reason::kShadowed   ? Reason::kCaptured
                        : end.reason == LockEnd::Reason::kIllTyped ? Reason::kNewError
                                                                   : Reason::kUnreachable;
  return {reason, end.message, lock, given.name, given.target, end.culprit};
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
  return "`" + NameOfTarget(workspace_, target) + "` at " + workspace_.Describe(*target.name);
}

std::optional<Refusal> ChangeName(const Workspace& workspace, Span token, const std::string& name,
                                  Changes& changes) {
  changes[token.file].push_back({token.range(), workspace.Spell(token.file, name)});
  if (workspace.CanEncode(token.file, name)) return std::nullopt;
  return Refusals(workspace).Unencodable(name, token);
}

void RankRefusals(std::vector<Refusal>& refusals) {
  constexpr std::array kOrder = {Reason::kIllegalName,      Reason::kLibrary,
                                 Reason::kDuplicate,        Reason::kOverrideChanged,
                                 Reason::kCaptured,         Reason::kOverloadChanged,
                                 Reason::kUnknownReference, Reason::kUnreachable};
  const auto rank = [&](const Refusal& refusal) {
    return std::find(kOrder.begin(), kOrder.end(), refusal.reason);
  };
  std::stable_sort(refusals.begin(), refusals.end(),
                   [&](const Refusal& a, const Refusal& b) { return rank(a) < rank(b); });
  std::set<std::string> said;
  std::erase_if(refusals,
                [&](const Refusal& refusal) { return !said.insert(refusal.message).second; });
  refusals.resize(std::min(refusals.size(), kMaxRefusals));
}

}  // namespace refsynth
