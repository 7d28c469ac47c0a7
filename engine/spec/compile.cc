// The compiler's phases: load and parse, declare, check, analyze permissions, desugar, order rules.
#include "engine/spec/compile.h"

#include <utility>

#include "engine/spec/bounds.h"
#include "engine/spec/checker.h"
#include "engine/spec/maps.h"
#include "engine/spec/modules.h"
#include "engine/spec/permissions.h"
#include "engine/spec/rule_builder.h"
#include "engine/spec/rule_order.h"
#include "engine/spec/scanner.h"
#include "engine/spec/signature.h"
#include "engine/spec/sources.h"

namespace refsynth::spec {
namespace {

void BuildRules(const std::vector<Module>& modules, Signature& signature, Spec& spec,
                Sources& sources) {
  // Of the named predicates' rules. Building adds lifted predicates after those.
  std::vector<std::vector<Position>> positions(spec.predicates.size());
  for (const Module& module : modules) {
    const std::string_view name = module.syntax.name.text;
    for (const syntax::Rule& written : module.syntax.rules) {
      Rule rule = RuleBuilder::BuildRule({written, name, signature, spec, sources});
      spec.predicates[written.predicate].rules.push_back(std::move(rule));
      positions[written.predicate].push_back(written.name.at);
    }
    for (const syntax::Maps& maps : module.syntax.maps) {
      Predicate& predicate = spec.predicates[maps.predicate];
      predicate.rules = MapsRules(maps, predicate.place, signature);
    }
    if (const std::optional<syntax::Rule>& test = module.syntax.test) {
      spec.test = RuleBuilder::BuildTest({*test, name, signature, spec, sources, true});
    }
  }
  for (PredicateId id = 0; id < positions.size(); ++id) {
    if (positions[id].size() > 1) OrderRules(spec.predicates[id], positions[id], sources);
  }
}

void BuildSpec(std::vector<Module>& modules, Spec& spec, Sources& sources) {
  spec.files = sources.FileNames();
  Signature signature(modules, spec, sources);
  CheckRules(modules, signature, spec, sources);
  if (sources.failed()) return;
  CheckPermissions(modules, spec, sources);
  BuildRules(modules, signature, spec, sources);
}

Compilation CompileRoot(ModuleText root, const std::optional<std::string>& name,
                        const ModuleLoader& loader) {
  Sources sources;
  std::vector<Module> modules = LoadModules(std::move(root), name, loader, sources);
  auto spec = std::make_shared<Spec>();
  if (!sources.failed()) BuildSpec(modules, *spec, sources);
  if (sources.failed()) spec.reset();
  return {std::move(spec), sources.TakeProblems()};
}

}  // namespace

Compilation CompileModule(const std::string& module, const ModuleLoader& loader) {
  if (std::optional<ModuleText> root = loader(module)) {
    return CompileRoot(std::move(*root), module, loader);
  }
  Sources sources;
  sources.AddFileError(module + ".stx", "cannot find module " + Quoted(module));
  return {nullptr, sources.TakeProblems()};
}

Compilation CompileText(const ModuleText& root, const ModuleLoader& loader) {
  return CompileRoot(root, std::nullopt, loader);
}

std::optional<std::string> DeclaredModuleName(const std::string& text) {
  if (text.size() > kMaxSpecBytes) return std::nullopt;
  try {
    Scanner scanner(WithoutByteOrderMark(text), 0);
    if (!scanner.TakeKeyword("module") || scanner.PeekModuleName().empty()) return std::nullopt;
    return std::string(scanner.PeekModuleName());
  } catch (const SyntaxError&) {
    return std::nullopt;
  }
}

}  // namespace refsynth::spec
