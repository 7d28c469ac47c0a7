// The findings of a guard with their places worked out, as every format needs them.
#ifndef REFSYNTH_CLIENTS_CLI_OUTPUT_FINDINGS_H_
#define REFSYNTH_CLIENTS_CLI_OUTPUT_FINDINGS_H_

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "clients/cli/files/lines.h"
#include "clients/cli/rpc/client.h"
#include "engine/text/line_index.h"

namespace refsynth::cli {

struct Place {
  std::string file;
  // The label of the earlier version that it is in, if it is.
  std::string version;
  Range range;
  LineAndColumn start;
  LineAndColumn end;
  // Its first line, without the indentation and cut short if it is long.
  std::string text;

  std::string Where() const { return start.In(file) + (version.empty() ? "" : " of " + version); }
};

// A place in the program, or a library's symbol. Neither means nothing, or something unknown.
struct Meaning {
  std::optional<Place> place;
  std::string symbol;

  std::string Where() const { return place ? place->Where() : symbol; }
};

struct FindingKind {
  const char* word;
  const char* summary;
};

// In the order of Finding::Kind.
inline constexpr auto kFindingKinds = std::to_array<FindingKind>({
    {"captured", "A name that the change left alone now means another declaration"},
    {"overload_changed", "A call that the change left alone now selects another overload"},
    {"receiver_changed", "A use that the change left alone now goes through another object"},
    {"left_behind", "A name that the change left alone no longer reaches its declaration"},
    {"override_changed", "The change has altered which methods override which"},
    {"clash", "The change has made two declarations clash"},
    {"new_error", "The change has made an error of names in code that it left alone"},
});

struct PlacedFinding {
  size_t kind = 0;
  std::string message;
  Place place;
  Meaning meant;
  Meaning means;
  Place edit;
  std::string cause;

  // All of it in one paragraph, for a reader who stands at the edit.
  std::string Tell() const;
};

std::vector<PlacedFinding> PlaceFindings(const std::vector<Finding>& findings,
                                         const std::vector<SourceFile>& files,
                                         const std::vector<EarlierVersion>& earlier);

// Makes a place of a span, and reads each file's lines only once.
class Places {
 public:
  Place Of(const SourceFile& file, Range range);

 private:
  std::map<const SourceFile*, Lines> lines_;
};

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_OUTPUT_FINDINGS_H_
