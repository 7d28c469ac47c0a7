#include "languages/java/migration/steps.h"

#include <algorithm>

namespace refsynth::languages::java::migration {
namespace {

void ChangePackage(const Step& step, std::string& package) {
  if (step.kind != Step::Kind::kPackage) return;
  const std::string& from = step.from.package;
  const std::string& to = step.to.package;
  // When `a` becomes `a.b`, what is in `a.b` already stays there.
  const bool has_arrived = IsAtOrBelow(to, from) && IsAtOrBelow(package, to);
  if (package == from || (step.is_recursive && IsAtOrBelow(package, from) && !has_arrived)) {
    package.replace(0, from.size(), to);
  }
}

void ChangeClass(const Step& step, Steps::Role role, ClassName& name) {
  ChangePackage(step, name.package);
  if (step.kind != Step::Kind::kType) return;
  if (step.ignores_definition && role == Steps::Role::kDefinition) return;
  const std::string from = step.from.canonical();
  const std::string whole = name.canonical();
  const std::string element = whole.substr(0, whole.find('['));
  if (from.size() > name.package.size() && IsAtOrBelow(element, from)) {
    name = {step.to.package, step.to.path + whole.substr(from.size())};
  }
}

void ChangeClasses(const Step& step, Steps::Role role, MethodName& method) {
  ChangeClass(step, role, method.holder);
  for (ClassName& ancestor : method.ancestors) ChangeClass(step, Steps::Role::kUse, ancestor);
  if (!method.parameters) return;
  for (ClassName& type : *method.parameters) ChangeClass(step, Steps::Role::kUse, type);
}

bool Selects(const Step& step, const MethodName& method) {
  if (!step.pattern || !step.pattern->MatchesName(method.name)) return false;
  const MethodPattern& pattern = *step.pattern;
  const auto fits = [&](const ClassName& name) { return pattern.MatchesClass(name.canonical()); };
  if (!fits(method.holder) &&
      !(step.matches_overrides && std::ranges::any_of(method.ancestors, fits))) {
    return false;
  }
  if (!method.parameters) return true;
  std::vector<std::string> types;
  for (const ClassName& type : *method.parameters) types.push_back(type.canonical());
  return pattern.MatchesParameters(types);
}

}  // namespace

Steps::Steps(const std::vector<Step>& steps, Budget& budget) : steps_(steps), budget_(budget) {
  for (const Step& step : steps) {
    if (step.pattern) patterns_.push_back(&*step.pattern);
  }
}

bool Steps::Concern(std::string_view method) const {
  return std::ranges::any_of(patterns_, [&](const MethodPattern* pattern) {
    budget_.Step();
    return pattern->MatchesName(method);
  });
}

std::string Steps::FollowPackage(std::string package) const {
  for (const Step& step : steps_) {
    budget_.Step();
    ChangePackage(step, package);
  }
  return package;
}

ClassName Steps::Follow(ClassName name, Role role) const {
  for (const Step& step : steps_) {
    budget_.Step();
    ChangeClass(step, role, name);
  }
  return name;
}

MethodName Steps::FollowUse(MethodName method) const {
  for (const Step& step : steps_) {
    budget_.Step();
    ChangeClasses(step, Role::kUse, method);
    if (!Selects(step, method)) continue;
    if (step.kind == Step::Kind::kMethodName) {
      method.name = step.new_name;
    } else {
      method.holder = step.to;
      method.ancestors.clear();
      method.has_moved = true;
    }
  }
  return method;
}

std::string Steps::FollowFamily(std::vector<MethodName> family) const {
  for (const Step& step : steps_) {
    bool is_selected = false;
    for (MethodName& method : family) {
      budget_.Step();
      ChangeClasses(step, Role::kDefinition, method);
      is_selected = is_selected || Selects(step, method);
    }
    if (!is_selected || step.kind != Step::Kind::kMethodName || step.ignores_definition) continue;
    for (MethodName& method : family) method.name = step.new_name;
  }
  return family.front().name;
}

}  // namespace refsynth::languages::java::migration
