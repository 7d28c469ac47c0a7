#include "engine/review/changed_files.h"

#include <algorithm>

#include "engine/binding/analysis.h"
#include "engine/binding/generated.h"
#include "engine/binding/lock_taker.h"
#include "engine/binding/namesakes.h"

namespace refsynth {

ChangedFiles::ChangedFiles(const Workspace& version, const Workspace& other, bool is_later)
    : program_(Select(version, other)), workspace_(version.language(), program_, version.budget()) {
  workspace_.ShareTrees(version);
  const std::vector<Error> errors = workspace_.TryParse();
  if (errors.empty()) {
    if (!files_.empty()) Survey();
    return;
  }
  Span span = errors[0].span().value_or(Span{});
  if (!is_later) {
    throw Error(errors[0].kind(), "the earlier version of " + program_.files[span.file].name +
                                      ": " + errors[0].what());
  }
  span.file = files_[span.file].index;
  throw Error(errors[0].kind(), errors[0].what(), span);
}

Program ChangedFiles::Select(const Workspace& version, const Workspace& other) {
  std::map<std::string_view, uint32_t> others;
  for (uint32_t file = 0; file < other.size(); ++file)
    others[other.program().files[file].name] = file;
  const Program& whole = version.program();
  Program program{.library = whole.library, .modules = whole.modules};
  for (uint32_t file = 0; file < version.size(); ++file) {
    version.budget().Poll();
    const SourceFile& source = whole.files[file];
    const auto found = others.find(source.name);
    // A spec for single files cannot run on none.
    const bool is_same = found != others.end() && version.text(file) == other.text(found->second) &&
                         source.settings == other.program().files[found->second].settings &&
                         !version.language().entry_points.program;
    if (is_same) continue;
    files_.push_back({file});
    program.files.push_back(source);
  }
  return program;
}

void ChangedFiles::Survey() {
  const Analysis analysis(workspace_, {});
  const PropertyIds& properties = analysis.properties();
  Namesakes namesakes(analysis, nullptr);
  for (uint32_t file = 0; file < workspace_.size(); ++file) {
    for (const NodeId name : workspace_.syntax(file).names()) {
      workspace_.budget().Step();
      const TermId token = analysis.TermAt({file, name});
      if (properties.owner != kNoFact
              ? !analysis.Has(token, properties.owner)
              : !analysis.IsDeclaration(token) || namesakes.IsLocal(token)) {
        continue;
      }
      Member& member = files_[file].members[name];
      member.is_class = analysis.Has(token, properties.is_class);
      member.is_copyable = analysis.Has(token, properties.copyable);
      const Identity owner = analysis.NameIn(token, properties.owner);
      if (const std::optional<Site> site = analysis.SiteOf(owner)) member.owner = site->node;
      member.facts = IdOfHome(analysis, token) + analysis.DigestOf(token, properties.about);
    }
    for (const GeneratedMember& member : GeneratedIn(analysis, file)) {
      files_[file].generated.emplace(analysis.solver().terms().Text(member.name));
    }
  }
}

std::optional<uint32_t> ChangedFiles::Find(uint32_t index) const {
  const auto found = std::ranges::lower_bound(files_, index, {}, &File::index);
  if (found == files_.end() || found->index != index) return std::nullopt;
  return found - files_.begin();
}

Forest ChangedFiles::MakeForest() const {
  std::vector<Forest::File> files;
  for (uint32_t file = 0; file < files_.size(); ++file) {
    files.push_back({program_.files[file].name, workspace_.text(file), &workspace_.tree(file)});
    for (const auto& [name, member] : files_[file].members) {
      files.back().members[name] = member.is_copyable;
    }
  }
  return {std::move(files), workspace_.budget()};
}

}  // namespace refsynth
