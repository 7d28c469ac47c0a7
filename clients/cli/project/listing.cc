#include "clients/cli/project/listing.h"

#include <fnmatch.h>

#include <algorithm>
#include <filesystem>

#include "clients/cli/failure.h"
#include "clients/cli/files/files.h"
#include "clients/cli/files/journal.h"
#include "clients/cli/output/console.h"
#include "clients/cli/project/git_ignores.h"

namespace refsynth::cli {
namespace {

bool MatchesGlob(std::string glob, const std::filesystem::path& name,
                 const std::filesystem::path& inner) {
  while (glob.size() > 1 && glob.ends_with('/')) glob.pop_back();
  const auto matches = [&](const std::string& path) {
    return fnmatch(glob.c_str(), path.c_str(), FNM_LEADING_DIR) == 0;
  };
  if (glob.find('/') == std::string::npos) return std::any_of(inner.begin(), inner.end(), matches);
  if (glob.starts_with("./")) glob.erase(0, 2);
  // The slash lets "**/" match no folder too.
  return matches(name.lexically_normal()) || matches(inner) || matches("/" / inner);
}

Listing ListFolder(const std::string& folder, const Options& options,
                   std::vector<std::string>& warnings) {
  const std::filesystem::path real = RealPath(folder);
  Listing listing{real, true};
  const GitIgnores ignores(real, warnings);
  std::vector<std::string> links;
  for (std::string& name : SettledFilesBelow(folder, warnings, &links)) {
    const std::filesystem::path inner = std::filesystem::path(name).lexically_relative(folder);
    ListedFile file{std::move(name), real / inner, ignores.Has(inner)};
    if (!IsExcluded(file, real, options.exclude)) listing.files.push_back(std::move(file));
  }
  std::ranges::sort(links);
  for (std::string& name : links) {
    const std::filesystem::path inner = std::filesystem::path(name).lexically_relative(folder);
    if (!ignores.Has(inner) && !IsExcluded({name, real / inner}, real, options.exclude))
      listing.links.push_back(std::move(name));
  }
  return listing;
}

}  // namespace

std::vector<Listing> ListPaths(const Options& options, std::vector<std::string>& warnings) {
  std::vector<Listing> listings;
  for (const std::string& path : options.paths) {
    if (path != kStandardInput) SettleAbove(RealPath(path), warnings);
    if (IsFolder(path)) {
      listings.push_back(ListFolder(path, options, warnings));
      continue;
    }
    // A mistyped path should not be reported as an unknown ending.
    if (std::error_code error;
        path != kStandardInput && !std::filesystem::exists(std::filesystem::status(path, error))) {
      throw BadInput("cannot read " + path + ": " + error.message());
    }
    // No file's real path ends in a slash, so standard input differs from a file named "-".
    const std::string real = path == kStandardInput ? RealPath(".") / "" : RealPath(path);
    listings.push_back({real, false, {{path, real}}});
  }
  return listings;
}

void WarnOfLinks(const std::vector<Listing>& listings, const std::vector<std::string>& endings,
                 std::vector<std::string>& warnings) {
  std::vector<std::string> skipped;
  for (const Listing& listing : listings) {
    std::ranges::copy_if(listing.links, std::back_inserter(skipped), [&](const std::string& link) {
      const std::string target = RealPath(link);
      const auto holds_it = [&](const Listing& other) {
        return IsAtOrBelow(target, other.real_path);
      };
      return (IsFolder(link) || HasEnding(link, endings)) &&
             std::ranges::none_of(listings, holds_it);
    });
  }
  if (skipped.empty()) return;
  warnings.push_back("skipped " + Count(skipped.size(), "link") + ", such as " + skipped[0] +
                     "; give a link as a PATH to include what it points to");
}

bool IsExcluded(const ListedFile& file, const std::string& folder,
                const std::vector<std::string>& globs) {
  if (globs.empty()) return false;
  const auto inner = std::filesystem::path(file.real_path).lexically_relative(folder);
  return std::ranges::any_of(globs, [&](const std::string& glob) {
    return MatchesGlob(glob, file.name, inner) ||
           (glob.starts_with('/') && MatchesGlob(glob, file.real_path, inner));
  });
}

bool HasEnding(const std::string& name, const std::vector<std::string>& endings) {
  return std::ranges::any_of(endings,
                             [&](const std::string& ending) { return name.ends_with(ending); });
}

}  // namespace refsynth::cli
