#include "languages/java/migration/class_changes.h"

#include <algorithm>
#include <map>
#include <set>

#include "engine/binding/ledger.h"
#include "engine/binding/lock_taker.h"
#include "languages/java/editing/import_block.h"
#include "languages/java/editing/packages.h"
#include "languages/java/migration/compiled_classes.h"

namespace refsynth::languages::java::migration {
namespace {

void RefuseAsMove(Node token, const ClassName& from, const ClassName& to, const std::string& why,
                  Draft& draft) {
  draft.Refuse(Refusal::Reason::kUnreachable, token.span(),
               from.canonical() + " cannot become " + to.canonical() + ", since " + why +
                   "; use `refsynth move` for that");
}

// Sets the file's new package and stem, if it has a class.
void PlanClassesOfFile(const std::vector<const Catalog::Class*>& classes,
                       const Destinations& destinations, std::optional<std::string>& package,
                       std::string& stem, Draft& draft) {
  const std::string old_stem = stem;
  for (const Catalog::Class* type : classes) {
    if (!type->token) continue;
    const ClassName name = destinations.NewNameOf(*type);
    if (name.simple() != type->name.simple()) {
      draft.plan().Replace(type->token->span(),
                           draft.workspace().Spell(type->token->site().file, name.simple()));
    }
    const bool is_nested = type->name.is_nested();
    if (is_nested
            ? name.holder() != destinations.NewNameOf({.name = type->name.outer()}).canonical()
            : name.is_nested()) {
      RefuseAsMove(*type->token, type->name, name, "it would have another outer class", draft);
    } else if (!is_nested && package && *package != name.package) {
      draft.Refuse(Refusal::Reason::kUnreachable, type->token->span(),
                   "the classes of this file would be in both '" + *package + "' and '" +
                       name.package + "'; use `refsynth move` to take one out of it");
    } else if (!is_nested) {
      package = name.package;
      if (type->name.path == old_stem) stem = name.path;
    }
  }
}

bool IsInImport(Node name) {
  return name.Around("ImportType") || name.Around("ImportStatic") || name.Around("ImportAll") ||
         name.Around("ImportAllStatic");
}

// Its last name keeps its locks, which tell whether an import of it was needed.
void ReplacePackage(Span span, const std::string& package, Draft& draft) {
  const Workspace& workspace = draft.workspace();
  const std::optional<Site> last = workspace.FindName(span);
  if (!last) return draft.plan().Replace(span, package);
  const size_t start = package.rfind('.') + 1;
  draft.plan().Replace({span.file, span.start, workspace.SpanOf(*last).start},
                       package.substr(0, start));
  draft.plan().Replace(workspace.SpanOf(*last), package.substr(start));
}

// The repair would mend these too, but would import what was written out on purpose.
void PlanQualifier(Node name, const Catalog::Class& type, const Destinations::Destination& to,
                   Catalog& catalog, Destinations& destinations, Draft& draft) {
  const Node chain = name.parent();
  if (to.name.holder() == type.name.holder() && !type.name.is_nested()) return;
  if ((!chain.Is("TypeDot") && !chain.Is("Dot")) || IsInImport(name)) return;
  const std::vector<Node> names = NamesOf(chain[0]);
  if (names.empty()) return;
  if (type.name.is_nested()) {
    const std::vector<UseLock>& uses = draft.locks().uses;
    const auto lock = std::ranges::lower_bound(uses, names.back().span(), {}, &UseLock::token);
    const Catalog::Class* outer = lock == uses.end() ? nullptr : catalog.ClassOf(lock->target);
    if (outer == nullptr) return;
    // Its qualifier follows by itself, or is a subclass of its outer class.
    if (destinations.Of(*outer).name.canonical() == to.name.holder()) return;
    if (to.type == &type && type.token) return;
  }

  const bool is_written_out = !type.name.is_nested() || Dotted(names) == type.name.holder();
  if (is_written_out && !to.name.holder().empty()) {
    draft.Overwrite(chain[0].span(), {.text = to.name.holder()});
    return;
  }
  Target target{.symbol = std::string(SymbolIn(to.type->id).value_or(""))};
  if (to.type->token) target.name = to.type->token->span();
  draft.Overwrite(chain.span(), {.text = to.name.simple(), .target = std::move(target)});
}

// The classes in a file's imports that get another package, each with that package.
using MovedImports = std::map<Span, std::string>;

// Imports that keep their order need no repair, which saves solving the program once more.
void PlanImports(uint32_t file, const MovedImports& moved, Draft& draft) {
  const std::vector<ImportLine> lines = ImportsOf(draft.workspace(), file);
  std::vector<std::string> new_names;
  std::vector<std::pair<Span, std::string>> qualifiers;
  for (const ImportLine& line : lines) {
    std::string& name = new_names.emplace_back(line.name);
    const Span whole = line.node ? line.node->span() : Span{};
    const auto type = moved.lower_bound({file, whole.start, 0});
    if (type == moved.end() || !(type->first < Span{file, whole.end, 0})) continue;
    const Node package = Node::Name(draft.workspace(), type->first).parent()[0];
    const std::string old_package = Dotted(NamesOf(package));
    if (old_package.substr(0, old_package.find('.') + 1) !=
        type->second.substr(0, type->second.find('.') + 1)) {
      return;
    }
    name.replace(0, old_package.size(), type->second);
    qualifiers.emplace_back(package.span(), type->second);
  }
  for (size_t one = 0; one < lines.size(); ++one) {
    for (size_t other = 0; other < one; ++other) {
      draft.workspace().budget().Step();
      if ((lines[one].name <=> lines[other].name) != (new_names[one] <=> new_names[other])) return;
    }
  }
  for (const auto& [span, package] : qualifiers) draft.Overwrite(span, {.text = package});
}

void RefuseAsAbsent(Span use, const Catalog::Class& type, const ClassName& name, Draft& draft) {
  draft.Refuse(
      Refusal::Reason::kUnreachable, use,
      type.name.canonical() + " would become " + name.canonical() +
          ", which is neither in the program nor on the class path; add it, or change the recipe");
}

}  // namespace

bool IsWithin(const Catalog::Class& type, Span use) {
  if (!type.token) return false;
  const Span whole = type.token->parent().span();
  return whole.file == use.file && whole.range().Contains(use.range());
}

void PlanClassDeclarations(const Steps& steps, const Catalog& catalog,
                           const Destinations& destinations, Draft& draft) {
  const Workspace& workspace = draft.workspace();
  std::vector<std::vector<const Catalog::Class*>> by_file(workspace.size());
  for (const Catalog::Class* type : catalog.source_classes()) {
    if (type->token && !type->is_local) by_file[type->token->site().file].push_back(type);
  }
  for (uint32_t file = 0; file < workspace.size(); ++file) {
    const std::string old_package = PackageOfFile(workspace, file);
    const std::string moved = steps.FollowPackage(old_package);
    if (moved != old_package) draft.plan().renamed.push_back({old_package, moved, true});
    std::optional<std::string> package;
    std::string stem(FileStem(workspace.program().files[file].name));
    PlanClassesOfFile(by_file[file], destinations, package, stem, draft);
    if (package.value_or(moved) != old_package) {
      PlanNewPackage(workspace, file, package.value_or(moved), stem, draft.plan());
    }
  }
}

void PlanClassUses(Catalog& catalog, Destinations& destinations, Draft& draft) {
  std::map<std::string, Span> first_uses;
  std::map<uint32_t, MovedImports> imports;
  // Backwards, so that a name is met before those in its qualifier, which it may overwrite.
  for (size_t index = draft.locks().uses.size(); index-- > 0;) {
    UseLock& lock = draft.locks().uses[index];
    draft.workspace().budget().Step();
    const Catalog::Class* type = catalog.ClassOf(lock.target);
    if (type == nullptr || lock.kind != UseLock::Kind::kReference || draft.IsReleased(lock))
      continue;
    const Destinations::Destination& to = destinations.Of(*type);
    if (to.name == type->name || (to.type != type && IsWithin(*type, lock.token))) continue;
    first_uses[type->id] = lock.token;
    if (to.type == nullptr) continue;
    if (to.type != type) destinations.MakeVisible(*to.type, lock.token.file);
    lock.target = to.type->id;
    const Node name = Node::Name(draft.workspace(), lock.token);
    // A class that is generated from it has another name.
    if (name.text() == type->name.simple() && name.text() != to.name.simple()) {
      draft.Respell(lock, to.name.simple());
    }
    PlanQualifier(name, *type, to, catalog, destinations, draft);
    const bool keeps_name = to.type == type && to.name.path == type->name.path;
    if (keeps_name && type->token && !type->name.is_nested() && !to.name.package.empty() &&
        name.parent().Is("TypeDot") && IsInImport(name)) {
      imports[lock.token.file][lock.token] = to.name.package;
    }
  }
  for (const auto& [file, moved] : imports) PlanImports(file, moved, draft);
  for (const auto& [id, use] : first_uses) {
    const Catalog::Class& type = *catalog.ClassOf(id);
    const Destinations::Destination& to = destinations.Of(type);
    if (to.type == nullptr || destinations.IsGone(type)) RefuseAsAbsent(use, type, to.name, draft);
    if (!type.token) draft.plan().renamed.push_back({type.name.binary(), to.name.binary()});
  }
}

void PlanPackageUses(const Analysis& analysis, const Steps& steps, const Library& library,
                     Draft& draft) {
  const Workspace& workspace = draft.workspace();
  const auto changes_package = [](const Step& step) { return step.kind == Step::Kind::kPackage; };
  if (std::ranges::none_of(steps.all(), changes_package)) return;
  std::set<std::string> declared;
  for (uint32_t file = 0; file < workspace.size(); ++file) {
    declared.insert(steps.FollowPackage(PackageOfFile(workspace, file)));
  }
  for (uint32_t file = 0; file < workspace.size(); ++file) {
    for (const PackageMention& mention : PackageMentionsIn(analysis, file)) {
      if (mention.kind != PackageMention::Kind::kAlone) continue;
      const std::string package = steps.FollowPackage(mention.package);
      if (package == mention.package) continue;
      ReplacePackage(mention.span, package, draft);
      if (declared.contains(package) || HasCompiledPackage(library, package)) continue;
      draft.library_edits().packages.insert(package);
      draft.Note("the package " + package +
                 " is not on the class path; it was not checked that it exists");
    }
  }
}

}  // namespace refsynth::languages::java::migration
