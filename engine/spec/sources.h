// The texts of one compilation, and the problems found in them.
#ifndef REFSYNTH_ENGINE_SPEC_SOURCES_H_
#define REFSYNTH_ENGINE_SPEC_SOURCES_H_

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "engine/spec/compile.h"
#include "engine/spec/spec.h"
#include "engine/text/line_index.h"

namespace refsynth::spec {

// A byte of any file: the files are numbered as if they stood one after the other.
using Position = uint32_t;

class Sources {
 public:
  struct File {
    ModuleText module;
    Position start = 0;
    LineIndex lines;
  };

  // The result lives as long as this object. A text that would make the spec too large is an error
  // and gives null.
  const File* Add(ModuleText module);

  void AddError(Position at, std::string message);
  void AddWarning(Position at, std::string message);
  // For a file that has no text to point into.
  void AddFileError(std::string file, std::string message);
  bool failed() const { return errors_ > 0; }

  Place PlaceOf(Position at) const;
  // "FILE:LINE:COLUMN", for a message that mentions a second place.
  std::string Describe(Position at) const;
  std::vector<std::string> FileNames() const;

  // Errors before warnings, each in the order of the text.
  std::vector<Problem> TakeProblems();

 private:
  struct Report {
    Position at;
    Problem problem;
  };

  void AddProblem(Severity severity, Position at, std::string message);

  std::deque<File> files_;
  Position end_ = 0;
  std::vector<Report> reports_;
  uint32_t errors_ = 0;
  uint32_t warnings_ = 0;
};

std::string_view WithoutByteOrderMark(std::string_view text);

// 'name', for messages.
std::string Quoted(std::string_view name);
// "1 argument" or "2 arguments".
std::string Counted(size_t count, std::string_view noun);

}  // namespace refsynth::spec

#endif  // REFSYNTH_ENGINE_SPEC_SOURCES_H_
