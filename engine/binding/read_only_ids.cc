#include "engine/binding/read_only_ids.h"

#include <set>

#include "absl/strings/numbers.h"
#include "engine/text/digest.h"

namespace refsynth {

ReadOnlyIds::ReadOnlyIds(const Workspace& workspace) : workspace_(workspace) {
  for (uint32_t file = 0; file < workspace.size(); ++file) {
    if (!workspace.IsReadOnly(file)) continue;
    workspace.budget().Poll();
    const SourceFile& source = workspace.program().files[file];
    ShortDigest digest;
    digest.Add(source.name.substr(source.name.rfind('/') + 1));
    digest.Add(source.bytes);
    std::string prefix = "g" + digest.Text() + "_";
    // Copies are told apart by their order.
    while (!files_.try_emplace(prefix, file).second) prefix += '_';
    prefixes_[file] = prefix;
  }
}

std::string ReadOnlyIds::IdOf(Span declaration) const {
  return prefixes_.at(declaration.file) + std::to_string(declaration.start);
}

void ReadOnlyIds::AddDeclarations(Locks& locks) const {
  if (files_.empty()) return;
  std::set<std::string> ids;
  const auto collect = [&](const std::string& id) {
    if (id.starts_with('g')) ids.insert(id);
  };
  for (DeclarationLock& lock : locks.declarations) ForEachId(lock, collect);
  for (UseLock& lock : locks.uses) ForEachId(lock, collect);
  for (const std::string& id : ids) {
    const size_t length = id.rfind('_') + 1;
    const auto file = files_.find(id.substr(0, length));
    uint32_t offset = 0;
    if (file == files_.end() || !absl::SimpleAtoi(id.substr(length), &offset)) continue;
    if (const std::optional<NodeId> name = workspace_.syntax(file->second).NameAround(offset)) {
      locks.declarations.push_back({workspace_.SpanOf({file->second, *name}), id});
    }
  }
}

}  // namespace refsynth
