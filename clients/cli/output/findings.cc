#include "clients/cli/output/findings.h"

#include "absl/strings/ascii.h"

namespace refsynth::cli {

Place Places::Of(const SourceFile& file, Range range) {
  const Lines& lines = lines_.try_emplace(&file, file).first->second;
  return {.file = file.name,
          .range = range,
          .start = lines.Locate(range.start),
          .end = lines.Locate(range.end),
          .text = std::string(absl::StripAsciiWhitespace(lines.ExcerptOf(range).text))};
}

std::string PlacedFinding::Tell() const {
  std::string text = "This edit " + cause + ". At " + place.Where() + ", " + message + ".";
  if (!meant.Where().empty()) text += " It meant " + meant.Where() + ".";
  if (!means.Where().empty()) text += " It now means " + means.Where() + ".";
  return text;
}

std::vector<PlacedFinding> PlaceFindings(const std::vector<Finding>& findings,
                                         const std::vector<SourceFile>& files,
                                         const std::vector<EarlierVersion>& earlier) {
  Places places;
  const auto place_of = [&](Span span) { return places.Of(files[span.file], span.range()); };
  const auto meaning_of = [&](const Target& target) {
    return target.name ? Meaning{place_of(*target.name)} : Meaning{.symbol = target.symbol};
  };
  std::vector<PlacedFinding> placed;
  for (const Finding& finding : findings) {
    placed.push_back({static_cast<size_t>(finding.kind), finding.message, place_of(finding.place),
                      meaning_of(finding.meant), meaning_of(finding.means), place_of(finding.edit),
                      finding.cause});
    if (!finding.deleted) continue;
    const EarlierVersion& version = earlier[finding.earlier];
    placed.back()
        .meant.place
        .emplace(places.Of(version.files[finding.deleted->file], finding.deleted->range()))
        .version = version.label;
  }
  return placed;
}

}  // namespace refsynth::cli
