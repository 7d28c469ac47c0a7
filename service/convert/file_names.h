// The engine knows only `/` between folders, and a client on Windows sends `\`.
#ifndef REFSYNTH_SERVICE_CONVERT_FILE_NAMES_H_
#define REFSYNTH_SERVICE_CONVERT_FILE_NAMES_H_

#include <string>
#include <vector>

namespace refsynth::service {

std::string WithSlashes(std::string name);

// A name that the engine has made from one of the `given` ones, with the separators of the one that
// it shares the most with.
std::string SpelledLike(std::string name, const std::vector<std::string>& given);

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_CONVERT_FILE_NAMES_H_
