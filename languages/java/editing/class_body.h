#ifndef REFSYNTH_LANGUAGES_JAVA_EDITING_CLASS_BODY_H_
#define REFSYNTH_LANGUAGES_JAVA_EDITING_CLASS_BODY_H_

#include <string>
#include <vector>

#include "languages/java/editing/initialization.h"
#include "languages/java/editing/layout.h"

namespace refsynth::languages::java {

// A class that is to get another member.
class ClassBody {
 public:
  // `step` is how far members are indented, for a class that has none to tell.
  ClassBody(const Declaration& type, const std::string& step);

  const std::string& indentation() const { return indentation_; }
  std::string_view line_end() const { return LineEndOf(layout_.text()); }

  // The member's first line is not indented yet.
  void Insert(std::vector<PlanPiece> member, FieldMove::Place place, Plan& plan) const;

 private:
  // Just after the opening brace or, in an enum, after the constants.
  uint32_t StartOfMembers(Plan& plan) const;

  const Declaration& type_;
  Layout layout_;
  // The written ones, but for enum constants.
  std::vector<Node> members_;
  std::string indentation_;
};

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_EDITING_CLASS_BODY_H_
