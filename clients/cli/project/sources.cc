#include "clients/cli/project/sources.h"

#include <algorithm>
#include <set>
#include <unordered_map>

#include "clients/cli/failure.h"
#include "clients/cli/files/files.h"
#include "clients/cli/markers/marker_syntax.h"

namespace refsynth::cli {
namespace {

std::vector<const ListedFile*> SourcesOf(const Listing& listing,
                                         const std::vector<std::string>& endings,
                                         std::vector<std::string>& resources) {
  const std::vector<std::string> aterm = {std::string(kATermEnding)};
  const bool has_sources = std::ranges::any_of(
      listing.files, [&](const ListedFile& file) { return HasEnding(file.name, endings); });
  std::vector<const ListedFile*> sources;
  for (const ListedFile& file : listing.files) {
    if (!listing.is_folder || HasEnding(file.name, has_sources ? endings : aterm)) {
      sources.push_back(&file);
    } else if (!file.is_ignored) {
      resources.push_back(file.name);
    }
  }
  return sources;
}

}  // namespace

std::vector<Source> ChooseSources(const std::vector<Listing>& listings,
                                  const std::vector<std::string>& endings,
                                  std::vector<std::string>& resources) {
  std::vector<Source> sources;
  std::unordered_map<std::string, size_t> indexes;
  for (const Listing& listing : listings) {
    const std::vector<const ListedFile*> files = SourcesOf(listing, endings, resources);
    // Whoever names a folder of nothing but ignored sources means those.
    const bool are_all_ignored = std::ranges::all_of(files, &ListedFile::is_ignored);
    for (const ListedFile* file : files) {
      const auto [index, is_new] = indexes.try_emplace(file->real_path, sources.size());
      if (is_new) sources.push_back({{.name = file->name}, {file->real_path}});
      Source& source = sources[index->second];
      if (source.given.size() >= listing.real_path.size()) continue;
      source.given = listing.real_path;
      source.is_derived = source.file.is_read_only = file->is_ignored && !are_all_ignored;
    }
  }
  return sources;
}

void ReadSource(Source& source, const std::string& encoding) {
  SourceFile& file = source.file;
  file.bytes = ReadFile(file.name);
  file.is_aterm = file.name.ends_with(kATermEnding);
  file.encoding = encoding;
  file.is_optional = source.given != source.plain.path;
  try {
    const DecodedText decoded = Decode(file);
    const std::vector<Opening> openings = FindOpenings(decoded.text());
    // Only a syntax error tells that markers are markers.
    if (!openings.empty() && !source.is_derived) file.is_optional = false;
    uint32_t copied = 0;
    for (const Opening& opening : openings) {
      if (!opening.marker || opening.start < copied) continue;
      source.plain.text.append(decoded.text(), copied, opening.start - copied);
      copied = opening.end;
    }
    source.plain.text.append(decoded.text(), copied);
  } catch (const Failure&) {
    // The service says what is wrong with it.
    return;
  }
}

void DropHiddenSources(std::vector<Source>& sources, const languages::ProjectSupport& support,
                       uint32_t first_stray_module) {
  if (std::ranges::none_of(sources, &Source::is_derived)) return;
  std::unordered_map<std::string, std::set<uint32_t>> modules_with;
  for (const Source& source : sources) {
    if (!source.is_derived) modules_with[support.identity(source.plain)].insert(source.file.module);
  }
  std::vector<Source> kept;
  for (Source& source : sources) {
    if (source.is_derived) {
      std::set<uint32_t>& modules = modules_with[support.identity(source.plain)];
      if (source.file.module >= first_stray_module && !modules.empty()) continue;
      if (!modules.insert(source.file.module).second) continue;
    }
    kept.push_back(std::move(source));
  }
  sources = std::move(kept);
}

}  // namespace refsynth::cli
