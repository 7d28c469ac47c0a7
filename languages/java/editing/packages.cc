#include "languages/java/editing/packages.h"

#include <algorithm>
#include <set>
#include <utility>

#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "languages/java/editing/destinations.h"
#include "languages/java/editing/layout.h"
#include "languages/java/source/identifiers.h"

namespace refsynth::languages::java {
namespace {

std::string FolderOf(std::string_view package) {
  return package.empty() ? "" : absl::StrReplaceAll(std::string(package), {{".", "/"}}) + "/";
}

bool IsSegment(const Analysis& analysis, Node name) {
  const TermId token = analysis.TermAt(name.site());
  return analysis.Has(token, analysis.properties().other) && analysis.bindings().Of(token) == 0;
}

// For the first name of a chain.
std::optional<PackageMention> MentionFrom(const Analysis& analysis, Node first) {
  if (!IsSegment(analysis, first) || !IsSimple(first)) return std::nullopt;
  Node chain = first.parent();
  const auto goes_on = [&] {
    const Node parent = chain.parent();
    return (parent.Is("Dot") || parent.Is("TypeDot") || parent.Is("AnnotatedDot")) &&
           parent[0] == chain;
  };
  while (goes_on() && IsSegment(analysis, LastName(chain.parent()))) chain = chain.parent();
  PackageMention mention{PackageMention::Kind::kAlone, Dotted(NamesOf(chain)), chain.span()};
  if (!goes_on()) return mention;
  mention.type = LastName(chain.parent());
  const bool is_imported = first.Around("ImportType") || first.Around("ImportStatic") ||
                           first.Around("ImportAll") || first.Around("ImportAllStatic");
  mention.kind =
      is_imported ? PackageMention::Kind::kImportQualifier : PackageMention::Kind::kQualifier;
  return mention;
}

void AddModuleMentions(const Workspace& workspace, uint32_t file,
                       std::vector<PackageMention>& mentions) {
  const Layout layout(workspace, file);
  const std::vector<Token>& tokens = layout.tokens();
  for (size_t at = 1; at + 2 < tokens.size(); ++at) {
    const std::string_view before = layout.TextOf(tokens[at - 1]);
    const std::string_view word = layout.TextOf(tokens[at]);
    if ((before != ";" && before != "{") || (word != "exports" && word != "opens")) continue;
    PackageMention mention{PackageMention::Kind::kAlone, std::string(layout.TextOf(tokens[++at]))};
    const uint32_t start = tokens[at].range.start;
    for (; at + 2 < tokens.size() && layout.TextOf(tokens[at + 1]) == "."; at += 2) {
      mention.package.append(".").append(layout.TextOf(tokens[at + 2]));
    }
    mention.span = {file, start, tokens[at].range.end};
    mentions.push_back(std::move(mention));
  }
}

// Which of the two directives should stay, and for whom, is for a person to say.
void RefuseMergedDirectives(const Workspace& workspace, uint32_t file, const PackageMap& new_name,
                            Plan& plan) {
  if (workspace.WhyLeftOut(file) || Node::Root(workspace, file)[5].children().empty()) return;
  std::vector<PackageMention> mentions;
  AddModuleMentions(workspace, file, mentions);
  std::map<std::string, std::string> old_names;
  for (const PackageMention& mention : mentions) {
    const std::string name = new_name(mention.package).value_or(mention.package);
    if (old_names.try_emplace(name, mention.package).first->second == mention.package) continue;
    plan.refusals.push_back({Refusal::Reason::kDuplicate,
                             "the module would name `" + name + "` twice; take one directive out",
                             std::nullopt, workspace.ToFile(mention.span)});
  }
}

class PackagePlanner final : public Planner {
 public:
  PackagePlanner(std::string from, std::string to, bool is_recursive)
      : from_(std::move(from)),
        to_(std::move(to)),
        new_name_(RenamingPackage(from_, to_, is_recursive)) {}

  Plan Make(Analysis& analysis, Locks& /*locks*/) override {
    const Workspace& workspace = analysis.workspace();
    Plan plan;
    if (!IsPackageName(to_)) {
      plan.refusals.push_back({Refusal::Reason::kIllegalName,
                               "`" + to_ + "` is no name of a package; choose another name"});
      return plan;
    }
    std::set<std::string> renamed;
    for (uint32_t file = 0; file < workspace.size() && from_ != to_; ++file) {
      const std::string package = PackageOfFile(workspace, file);
      const std::optional<std::string> name = new_name_(package);
      if (!name) continue;
      const std::string& path = workspace.program().files[file].name;
      const size_t start = path.rfind('/') + 1;
      PlanNewPackage(workspace, file, *name, path.substr(start, path.rfind('.') - start), plan);
      if (renamed.insert(package).second) plan.renamed.push_back({package, *name, true});
    }
    if (renamed.empty() && from_ != to_) {
      throw Error(
          ErrorKind::kBadInput,
          "the package `" + from_ + "` has only subpackages; pass --recursive to rename those");
    }
    // A library may have packages below it, which stay.
    const auto of_program = [&](std::string_view package) {
      return renamed.contains(std::string(package)) ? new_name_(package) : std::nullopt;
    };
    PlanPackageMentions(analysis, of_program, plan);
    return plan;
  }

 private:
  std::string from_;
  std::string to_;
  PackageMap new_name_;
};

}  // namespace

std::vector<PackageMention> PackageMentionsIn(const Analysis& analysis, uint32_t file) {
  const Workspace& workspace = analysis.workspace();
  std::vector<PackageMention> mentions;
  if (workspace.WhyLeftOut(file)) return mentions;
  const Node root = Node::Root(workspace, file);
  if (const std::vector<Node> segments = root[1].children(); !segments.empty()) {
    mentions.push_back({PackageMention::Kind::kDeclaration,
                        std::string(root[0].text()),
                        {file, segments.front()[0].span().start, segments.back()[0].span().end}});
  }
  for (const NodeId name : workspace.syntax(file).names()) {
    if (auto mention = MentionFrom(analysis, {workspace, {file, name}}))
      mentions.push_back(std::move(*mention));
  }
  if (!root[5].children().empty()) AddModuleMentions(workspace, file, mentions);
  return mentions;
}

std::vector<Span> MentionsOfPackage(const Analysis& analysis, std::string_view package) {
  std::vector<Span> spans;
  for (uint32_t file = 0; file < analysis.workspace().size(); ++file) {
    analysis.workspace().budget().Poll();
    for (const PackageMention& mention : PackageMentionsIn(analysis, file)) {
      if (mention.package == package) spans.push_back(mention.span);
    }
  }
  std::ranges::sort(spans);
  return spans;
}

bool IsPackageName(std::string_view name) {
  const std::vector<std::string> segments = absl::StrSplit(std::string(name), '.');
  return IsValidUtf8(name) && std::ranges::all_of(segments, [](const std::string& segment) {
           return !segment.empty() && IsIdentifier(segment);
         });
}

std::string FileFor(const Workspace& workspace, uint32_t file, std::string_view package,
                    std::string_view stem) {
  const std::string& name = workspace.program().files[file].name;
  std::string folder = name.substr(0, name.rfind('/') + 1);
  const std::string old_path = FolderOf(PackageOfFile(workspace, file));
  if (("/" + folder).ends_with("/" + old_path)) {
    folder.replace(folder.size() - old_path.size(), old_path.size(), FolderOf(package));
  }
  return folder.append(stem).append(".java");
}

void PlanNewPackage(const Workspace& workspace, uint32_t file, const std::string& package,
                    std::string_view stem, Plan& plan) {
  const std::string& name = workspace.program().files[file].name;
  if (name.ends_with(".java")) plan.new_names[file] = FileFor(workspace, file, package, stem);
  if (package == PackageOfFile(workspace, file)) return;
  for (const Declaration& type : ClassesOf(workspace, file)) CheckNewPackage(type, package, plan);
  const Layout layout(workspace, file);
  const std::string line_end(LineEndOf(layout.text()));
  const std::vector<Node> segments = Node::Root(workspace, file)[1].children();
  if (segments.empty()) {
    const uint32_t start = layout.WithComments(layout.tokens().at(0).range).start;
    return plan.Replace({file, start, start}, "package " + package + ";" + line_end + line_end);
  }
  const Span written{file, segments.front()[0].span().start, segments.back()[0].span().end};
  if (!package.empty()) return plan.Replace(written, package);
  const Range clause =
      layout.WithRoom({layout.tokens()[layout.TokenAt(written.start) - 1].range.start,
                       layout.tokens()[layout.TokenAt(written.end)].range.end});
  plan.Replace({file, clause.start, clause.end}, "");
}

PackageMap RenamingPackage(std::string from, std::string to, bool is_recursive) {
  return [from = std::move(from), to = std::move(to),
          is_recursive](std::string_view package) -> std::optional<std::string> {
    if (package != from && !(is_recursive && package.starts_with(from + "."))) return std::nullopt;
    return to + std::string(package.substr(from.size()));
  };
}

void PlanPackageMentions(const Analysis& analysis, const PackageMap& new_name, Plan& plan) {
  const Workspace& workspace = analysis.workspace();
  for (uint32_t file = 0; file < workspace.size(); ++file) {
    workspace.budget().Poll();
    RefuseMergedDirectives(workspace, file, new_name, plan);
    for (const auto& [kind, package, span, type] : PackageMentionsIn(analysis, file)) {
      const std::optional<std::string> name = new_name(package);
      if (!name || kind == PackageMention::Kind::kDeclaration ||
          kind == PackageMention::Kind::kImportQualifier)
        continue;
      const Identity target = type ? analysis.bindings().Of(analysis.TermAt(type->site())) : 0;
      if ((target & kLibraryIdentity) != 0) continue;
      // The last segment keeps its lock, which tells whether an import of it was needed.
      const Span last = workspace.SpanOf(workspace.FindName(span).value_or(Site{}));
      const size_t dot = name->rfind('.') + 1;
      if (last.file != file || last.end != span.end) {
        plan.Replace(span, *name);
        continue;
      }
      plan.Replace({file, span.start, last.start}, name->substr(0, dot));
      plan.Replace(last, name->substr(dot));
    }
  }
}

std::unique_ptr<Planner> MakePackagePlanner(std::string from, std::string to, bool is_recursive) {
  return std::make_unique<PackagePlanner>(std::move(from), std::move(to), is_recursive);
}

}  // namespace refsynth::languages::java
