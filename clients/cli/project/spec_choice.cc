#include "clients/cli/project/spec_choice.h"

#include <algorithm>
#include <array>
#include <optional>

#include "absl/strings/str_join.h"
#include "clients/cli/failure.h"
#include "clients/cli/project/project_file.h"
#include "languages/project_support.h"

namespace refsynth::cli {
namespace {

// A spec with this many files for each file of the others is the one that is meant.
constexpr size_t kClearMajority = 10;

std::string IdsOf(const std::vector<SpecInfo>& specs) {
  return absl::StrJoin(specs, ", ",
                       [](std::string* out, const SpecInfo& spec) { *out += spec.id; });
}

// Whether the files of the other `fitting` specs only lie beside those of `spec`.
bool Prevails(const SpecInfo& spec, const std::vector<SpecInfo>& fitting,
              const std::vector<std::string>& names) {
  const languages::ProjectSupport* support = languages::FindProjectSupport(spec.front_end);
  size_t own = 0;
  size_t others = 0;
  size_t scripts = 0;
  for (const std::string& path : names) {
    const std::string name = path.substr(path.rfind('/') + 1);
    if (support != nullptr && (support->is_build_file(name) || name == kProjectFile)) return true;
    const auto fits = [&](const SpecInfo& other) { return HasEnding(name, other.file_endings); };
    if (fits(spec)) {
      ++own;
    } else if (std::ranges::any_of(fitting, fits)) {
      ++(support != nullptr && support->is_script(name) ? scripts : others);
    }
  }
  return own >= kClearMajority * others && own >= scripts;
}

std::vector<SpecInfo> FittingSpecs(const std::vector<std::string>& names,
                                   const std::vector<SpecInfo>& specs) {
  std::vector<SpecInfo> fitting;
  for (const SpecInfo& spec : specs) {
    const auto fits = [&](const std::string& name) { return HasEnding(name, spec.file_endings); };
    if (std::ranges::any_of(names, fits)) fitting.push_back(spec);
  }
  return fitting;
}

}  // namespace

const SpecInfo& FindSpec(const std::string& pinned_id, const std::vector<SpecInfo>& specs) {
  const std::string id = pinned_id.substr(0, pinned_id.find('@'));
  for (const SpecInfo& spec : specs) {
    if (spec.id != id) continue;
    if (!spec.error.empty()) throw BadInput(spec.error);
    return spec;
  }
  throw BadInput("unknown spec '" + id + "'; the specs are " + IdsOf(specs));
}

// Files that the user named tell more than those in a folder, which often holds scripts too.
// Ignored files count only where there is nothing else.
std::string GuessSpec(const Options& options, const std::vector<Listing>& listings,
                      const std::vector<SpecInfo>& specs) {
  std::vector<std::string> named;
  std::vector<std::string> walked;
  std::vector<std::string> ignored;
  for (const Listing& listing : listings) {
    for (const ListedFile& file : listing.files) {
      (!listing.is_folder ? named : file.is_ignored ? ignored : walked).push_back(file.name);
    }
  }
  for (const std::string& at : options.at) {
    named.push_back(at.substr(0, at.rfind(':', at.rfind(':') - 1)));
  }
  for (const std::vector<std::string>* names : {&named, &walked, &ignored}) {
    const std::vector<SpecInfo> fitting = FittingSpecs(*names, specs);
    if (fitting.empty()) continue;
    if (fitting.size() == 1) return fitting[0].id;
    std::vector<const SpecInfo*> prevailing;
    for (const SpecInfo& spec : fitting) {
      if (names != &named && Prevails(spec, fitting, *names)) prevailing.push_back(&spec);
    }
    if (prevailing.size() == 1) return prevailing[0]->id;
    throw BadInput("the files fit several specs; give --spec with one of " + IdsOf(fitting));
  }
  throw BadInput("no file's ending tells the language; give --spec with one of " + IdsOf(specs));
}

}  // namespace refsynth::cli
