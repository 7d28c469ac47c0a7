// The API of a jar or class folder, as a client sends it: the classes' declarations without code,
// behind a sorted table, so that a job reads only those that it uses.
#ifndef REFSYNTH_LANGUAGES_JAVA_LIBRARY_API_H_
#define REFSYNTH_LANGUAGES_JAVA_LIBRARY_API_H_

#include <map>
#include <memory>
#include <string>

#include "languages/java/library/class_source.h"

namespace refsynth::languages::java {

class ApiWriter {
 public:
  // Leaves out a class that source code cannot name. Of two with one name the first counts.
  void Add(const ClassFile& file);
  std::string Finish() const;

 private:
  std::map<std::string, std::string> classes_;
};

// Throws Error(kBadInput) for damaged bytes, here or when a class is first used.
std::unique_ptr<const SortedClassSource> OpenApi(std::shared_ptr<const std::string> bytes);

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_LIBRARY_API_H_
