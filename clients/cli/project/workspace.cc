#include "clients/cli/project/workspace.h"

#include <algorithm>
#include <filesystem>
#include <map>

#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "clients/cli/failure.h"
#include "clients/cli/files/files.h"
#include "clients/cli/project/libraries.h"

namespace refsynth::cli {
namespace {

// The folders among the paths, each with all the files below it.
using Listings = std::map<std::string, std::vector<std::string>>;

std::vector<std::string> WithEndings(const std::vector<std::string>& paths,
                                     const std::vector<std::string>& endings) {
  std::vector<std::string> matches;
  for (const std::string& path : paths) {
    const auto ends = [&](const std::string& ending) { return path.ends_with(ending); };
    if (std::any_of(endings.begin(), endings.end(), ends)) matches.push_back(path);
  }
  return matches;
}

std::string IdsOf(const std::vector<SpecInfo>& specs) {
  return absl::StrJoin(specs, ", ",
                       [](std::string* out, const SpecInfo& spec) { *out += spec.id; });
}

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
std::string GuessSpec(const Options& options, const Listings& listings,
                      const std::vector<SpecInfo>& specs) {
  std::vector<std::string> named;
  for (const std::string& path : options.paths) {
    if (!listings.contains(path)) named.push_back(path);
  }
  for (const std::string& at : options.at)
    named.push_back(at.substr(0, at.rfind(':', at.rfind(':') - 1)));
  std::vector<std::string> listed;
  for (const auto& [folder, below] : listings)
    listed.insert(listed.end(), below.begin(), below.end());
  for (const std::vector<std::string>* files : {&named, &listed}) {
    std::vector<SpecInfo> fitting;
    for (const SpecInfo& spec : specs) {
      if (!WithEndings(*files, spec.file_endings).empty()) fitting.push_back(spec);
    }
    if (fitting.size() == 1) return fitting[0].id;
    if (!fitting.empty()) {
      throw BadInput("the files fit several specs; give --spec with one of " + IdsOf(fitting));
    }
  }
  throw BadInput("no file's ending tells the language; give --spec with one of " + IdsOf(specs));
}

// A folder's source files or, if it has none, its ATerm files.
std::vector<std::string> SourcesAmong(const std::vector<std::string>& below, const SpecInfo& spec,
                                      bool aterm) {
  std::vector<std::string> sources;
  if (!aterm) sources = WithEndings(below, spec.file_endings);
  return sources.empty() ? WithEndings(below, {std::string(kATermEnding)}) : sources;
}

}  // namespace

const Unmarked& Workspace::TakeOutMarkers() {
  Unmarked unmarked(files_);
  // Its place is one in the marked file.
  unmarked.RejectDoubleLocks();
  return unmarked_.emplace(std::move(unmarked));
}

void Workspace::Load(const Options& options, Client& client) {
  Listings listings;
  for (const std::string& path : options.paths) {
    if (IsFolder(path)) {
      listings[path] = FilesBelow(path);
    } else if (std::error_code error; path != kStandardInput) {
      // A mistyped path should not be reported as an unknown ending.
      if (!std::filesystem::exists(std::filesystem::status(path, error))) {
        throw BadInput("cannot read " + path + ": " + error.message());
      }
    }
  }
  spec_ = options.spec.empty() ? GuessSpec(options, listings, client.Specs()) : options.spec;

  std::vector<std::string> paths;
  for (const std::string& path : options.paths) {
    const auto listing = listings.find(path);
    if (listing == listings.end()) {
      paths.push_back(path);
      continue;
    }
    const SpecInfo& spec = FindSpec(spec_, client.Specs());
    const std::vector<std::string> sources = SourcesAmong(listing->second, spec, options.aterm);
    paths.insert(paths.end(), sources.begin(), sources.end());
    std::ranges::set_difference(listing->second, sources, std::back_inserter(resources_));
  }
  if (paths.empty()) {
    throw BadInput("found no file of the spec " + spec_ + " in " +
                   absl::StrJoin(options.paths, ", "));
  }
  files_ = ReadFiles(paths);
  for (SourceFile& file : files_) file.is_aterm = file.is_aterm || options.aterm;
  if (!options.classpath.empty()) {
    LibraryChoice choice{.class_paths = {{}}};
    for (const std::string& list : options.classpath) {
      for (const absl::string_view item : absl::StrSplit(list, ':', absl::SkipEmpty())) {
        choice.class_paths[0].emplace_back(item);
      }
    }
    apis_ = ReadLibraries(choice, FindSpec(spec_, client.Specs())).apis;
  }
}

}  // namespace refsynth::cli
