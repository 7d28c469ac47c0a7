#include "languages/java/migration/focus.h"

#include <algorithm>
#include <set>

#include "languages/java/migration/compiled_classes.h"
#include "languages/java/migration/old_names.h"

namespace refsynth::languages::java::migration {
namespace {

class FocusFinder {
 public:
  FocusFinder(const Workspace& workspace, const Library& library)
      : workspace_(workspace), library_(library) {
    for (uint32_t file = 0; file < workspace.size(); ++file) {
      workspace.budget().Poll();
      packages_.insert(PackageOfFile(workspace, file));
      for (const Declaration& type : ClassesOf(workspace, file)) AddClass(type);
    }
  }

  // False if the step does more than to give something a name that nothing else has.
  bool Add(const Step& step) {
    if (step.kind == Step::Kind::kType) return AddTypeStep(step);
    if (step.kind == Step::Kind::kPackage) return AddPackageStep(step);
    const std::optional<std::string> name =
        step.pattern ? step.pattern->plain_name() : std::nullopt;
    if (!name || step.kind != Step::Kind::kMethodName || IsNearGenerated(*name)) return false;
    if (MayIdleImports(*name) || MayIdleImports(step.new_name)) return false;
    focus_.insert({*name, step.new_name});
    return true;
  }

  Focus Take() && { return std::move(focus_); }

 private:
  void AddClass(const Declaration& type) {
    classes_.insert(CanonicalName(type.node));
    for (const Declaration& member : MembersOf(type)) {
      if (member.kind == Declaration::Kind::kClass) AddClass(member);
    }
  }

  bool AddTypeStep(const Step& step) {
    const std::string to = step.to.canonical();
    if (step.ignores_definition || step.from.holder() != step.to.holder() ||
        !classes_.contains(step.from.canonical()) || classes_.contains(to) || library_.NameOf(to) ||
        IsNearGenerated(step.from.simple()) || MayIdleImports(step.from.simple()) ||
        MayIdleImports(step.to.simple())) {
      return false;
    }
    focus_.insert({step.from.simple(), step.to.simple()});
    return Claim(to);
  }

  bool AddPackageStep(const Step& step) {
    const std::string& to = step.to.package;
    const auto is_there = [&](const std::string& package) { return IsAtOrBelow(package, to); };
    if (!packages_.contains(step.from.package) || std::ranges::any_of(packages_, is_there) ||
        HasCompiledPackage(library_, to) || ImportsFromElsewhere(step.from.package)) {
      return false;
    }
    // Every qualified name of one of its classes spells this.
    focus_.insert(step.from.package.substr(step.from.package.rfind('.') + 1));
    focus_.insert(to.substr(to.rfind('.') + 1));
    return Claim(to);
  }

  // Whether a file imports anything from the package, or from below it, that is not the program's.
  bool ImportsFromElsewhere(const std::string& package) const {
    for (uint32_t file = 0; file < workspace_.size(); ++file) {
      workspace_.budget().Poll();
      for (const Node& clause : ImportClausesOf(workspace_, file)) {
        const std::string name = Dotted(NamesOf(clause[0]));
        if (!IsAtOrBelow(name, package) || packages_.contains(name)) continue;
        if (!classes_.contains(ClassesSpelledBy(name).front().canonical())) return true;
      }
    }
    return false;
  }

  // Two steps with one destination would merge what they rename.
  bool Claim(const std::string& name) {
    const auto overlaps = [&](const std::string& other) {
      return IsAtOrBelow(name, other) || IsAtOrBelow(other, name);
    };
    return std::ranges::none_of(claimed_, overlaps) && claimed_.insert(name).second;
  }

  // The repair of a clash may leave an import on demand unused, which only all bodies can show.
  bool MayIdleImports(const std::string& name) const {
    for (uint32_t file = 0; file < workspace_.size(); ++file) {
      workspace_.budget().Step();
      const SymbolTable& texts = workspace_.tree(file).texts();
      if (texts.Find(name) && (texts.Find("ImportAll") || texts.Find("ImportAllStatic")))
        return true;
    }
    return false;
  }

  // Generated members bring further names into it.
  bool IsNearGenerated(const std::string& name) const {
    for (uint32_t file = 0; file < workspace_.size(); ++file) {
      workspace_.budget().Step();
      const SymbolTable& texts = workspace_.tree(file).texts();
      if (texts.Find(name) && texts.Find("Generated")) return true;
    }
    return false;
  }

  const Workspace& workspace_;
  const Library& library_;
  std::set<std::string> packages_;
  std::set<std::string> classes_;
  std::set<std::string> claimed_;
  Focus focus_;
};

}  // namespace

std::optional<Focus> FocusOfSteps(const Workspace& workspace, const Library& library,
                                  const Steps& steps) {
  FocusFinder finder(workspace, library);
  const auto add = [&](const Step& step) { return finder.Add(step); };
  if (steps.all().empty() || !std::ranges::all_of(steps.all(), add)) return std::nullopt;
  return std::move(finder).Take();
}

}  // namespace refsynth::languages::java::migration
