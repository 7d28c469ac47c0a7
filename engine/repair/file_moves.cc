#include "engine/repair/file_moves.h"

#include <algorithm>

#include "engine/repair/refusals.h"

namespace refsynth {

std::vector<FileMove> PlanFileMoves(const Workspace& workspace, Analysis& analysis,
                                    const std::vector<NameChange>& changes,
                                    std::vector<Refusal>& refusals) {
  const std::vector<SourceFile>& files = workspace.program().files;
  std::vector<std::string> names;
  names.reserve(files.size());
  for (const SourceFile& file : files) names.push_back(file.name);
  std::vector<FileMove> moves;
  for (const auto& [declaration, old_name, new_name] : changes) {
    const Identity token = analysis.IdentityOf({declaration});
    if (token == 0 || analysis.Property(token, workspace.language().properties.names_file) == 0)
      continue;
    std::string name = files[declaration.file].name;
    const size_t start = name.rfind('/') + 1;
    const size_t length = name.find('.', start) - start;
    if (name.substr(start, length) != old_name) continue;
    names[declaration.file] = name.replace(start, length, new_name);
    moves.push_back({declaration.file, name});
  }
  for (const FileMove& move : moves) {
    workspace.budget().Poll();
    if (std::count(names.begin(), names.end(), move.new_name) == 1) continue;
    refusals.push_back(Refusals::FileExists(files[move.file].name, move.new_name));
  }
  return moves;
}

}  // namespace refsynth
