// Searches the files beside a program, such as configuration, for names that it no longer has.
#ifndef REFSYNTH_CLIENTS_CLI_PROJECT_RESOURCES_H_
#define REFSYNTH_CLIENTS_CLI_PROJECT_RESOURCES_H_

#include <string>
#include <vector>

#include "engine/term/error.h"
#include "engine/text/line_index.h"

namespace refsynth::cli {

struct Mention {
  std::string file;
  // In bytes of the file.
  Range range;
  LineAndColumn place;
  std::string name;
};

// The first place in each file that spells each name as a whole word. Files that are large, are no
// text or cannot be read are passed over.
std::vector<Mention> FindMentions(const std::vector<std::string>& paths,
                                  const std::vector<std::string>& names);

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_PROJECT_RESOURCES_H_
