#include "clients/cli/commands/guarding.h"

#include "clients/cli/output/console.h"
#include "clients/cli/project/earlier_version.h"

namespace refsynth::cli {

std::string Guarded::Summary() const {
  if (!has_compared) return "there is no earlier version to compare with";
  std::string text = Count(findings.size(), "finding") + " among " + Count(answer.checked, "use") +
                     " that the change could affect";
  if (answer.accepted != 0)
    text += "; " + std::to_string(answer.accepted) + " more accepted by a comment";
  if (answer.unseen == 0) return text;
  return text + "; could not see what " + std::to_string(answer.unseen) +
         " of them mean, as happens without the class path ('refsynth init' finds it)";
}

Guarded GuardProgram(const Options& options, const Workspace& workspace, Client& client,
                     const Progress& progress) {
  std::vector<EarlierVersion> earlier;
  for (const std::unique_ptr<Snapshot>& snapshot : OpenSnapshots(options)) {
    EarlierVersion version = ReadEarlierVersion(*snapshot, workspace, options);
    if (!version.files.empty() || !version.same.empty()) earlier.push_back(std::move(version));
  }
  if (earlier.empty()) return {};
  Guarded guarded{.answer = client.Guard(workspace.request(), earlier, progress),
                  .has_compared = true};
  guarded.findings = PlaceFindings(guarded.answer.findings, workspace.files(), earlier);
  return guarded;
}

}  // namespace refsynth::cli
