#include "engine/repair/file_moves.h"

#include <algorithm>
#include <string>

#include "engine/binding/lock_taker.h"
#include "engine/repair/refusals.h"

namespace refsynth {
namespace {

// Standard input and the like have no ending, and are no files.
void RefuseMisfiled(const Ledger& ledger, const Analysis& analysis,
                    const std::vector<std::string>& names, std::vector<Refusal>& refusals) {
  const Workspace& workspace = ledger.workspace();
  for (const Ledger::Entry& entry : ledger.declarations()) {
    const std::string& file = names[entry.name.file];
    if (entry.has_history() && !entry.locked->misfiled && file.find('.') != std::string::npos &&
        analysis.Has(analysis.TokenAt(entry.name), analysis.properties().names_file) &&
        FileStem(file) != NameOfTarget(workspace, {entry.name})) {
      refusals.push_back(Refusals(workspace).Misfiled(entry.name));
    }
  }
}

}  // namespace

std::vector<FileMove> PlanFileMoves(const Ledger& ledger, const Analysis& analysis,
                                    std::vector<Refusal>& refusals) {
  const Workspace& workspace = ledger.workspace();
  const std::vector<SourceFile>& files = workspace.program().files;
  std::vector<std::string> names;
  names.reserve(files.size());
  for (const SourceFile& file : files) names.push_back(file.name);
  std::vector<FileMove> moves;
  for (const Ledger::Entry& entry : ledger.declarations()) {
    workspace.budget().Step();
    std::string name = files[entry.name.file].name;
    if (FileStem(name) != entry.locked->spelling || !ledger.IsRenamed(entry) ||
        !analysis.Has(analysis.TokenAt(entry.name), analysis.properties().names_file)) {
      continue;
    }
    name.replace(name.rfind('/') + 1, entry.locked->spelling.size(),
                 NameOfTarget(workspace, {entry.name}));
    names[entry.name.file] = name;
    moves.push_back({entry.name.file, std::move(name)});
  }
  std::ranges::sort(moves, {}, &FileMove::file);
  for (const FileMove& move : moves) {
    workspace.budget().Poll();
    if (std::count(names.begin(), names.end(), move.new_name) == 1) continue;
    refusals.push_back(Refusals::FileExists(files[move.file].name, move.new_name));
  }
  if (ledger.is_complete()) RefuseMisfiled(ledger, analysis, names, refusals);
  return moves;
}

}  // namespace refsynth
