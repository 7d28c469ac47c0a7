// The imports of a file as text: their groups, their order, and where a new one goes.
#ifndef REFSYNTH_LANGUAGES_JAVA_EDITING_IMPORT_BLOCK_H_
#define REFSYNTH_LANGUAGES_JAVA_EDITING_IMPORT_BLOCK_H_

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "engine/repair/proposals.h"
#include "languages/java/editing/outline.h"

namespace refsynth::languages::java {

struct ImportLine {
  // Without the `.*` of an import on demand.
  std::string name;
  bool is_static = false;
  bool is_on_demand = false;
  // Imports with no blank line between them share it.
  int group = 0;
  // The declaration and its last name; nothing for a new one.
  std::optional<Node> node;
  std::optional<Node> last;
  // What a new one imports.
  Target target;
  bool is_dropped = false;
  // An old one has another name now, which ends as it did.
  bool is_changed = false;

  std::string simple_name() const { return name.substr(name.rfind('.') + 1); }
};

// In the order of the text. Module imports are left out.
std::vector<ImportLine> ImportsOf(const Workspace& workspace, uint32_t file);

// How the program's files arrange two kinds of import, for a file that has only one of them.
class ImportCustoms {
 public:
  enum class Place : uint8_t { kUnknown, kBefore, kTogether, kAfter };

  explicit ImportCustoms(const Workspace& workspace) : workspace_(workspace) {}

  // Where the first usually stands.
  Place Between(const ImportLine& one, const ImportLine& other);

 private:
  using Votes = std::map<Place, int>;

  void Survey();

  const Workspace& workspace_;
  std::optional<std::map<std::pair<std::string, std::string>, Votes>> votes_;
};

class ImportBlock {
 public:
  ImportBlock(const Workspace& workspace, uint32_t file, ImportCustoms& customs);

  // Dropped ones stay in the list. Adding one moves the others.
  std::vector<ImportLine>& lines() { return lines_; }
  void Add(std::string name, bool is_static, Target target);
  // Moves the changed ones that no longer stand in order, unless the file had none.
  void SortChanged(const std::map<Span, Target>& movable);

  void Write(Proposals& edits) const;

 private:
  int ChooseGroup(const ImportLine& line, std::optional<int> own);
  int OpenGroup(const ImportLine& line);
  bool IsAlive(int group) const;
  size_t PlaceIn(int group, const ImportLine& line) const;
  // Its lines, or only itself if it shares them.
  Range RoomOf(const ImportLine& line) const;
  void WriteRun(size_t first, size_t end, Proposals& edits) const;
  void WriteDropped(size_t index, Proposals& edits) const;
  void Insert(uint32_t offset, const std::string& before, size_t first, size_t end,
              const std::string& after, Proposals& edits) const;

  const Workspace& workspace_;
  uint32_t file_;
  const std::string& text_;
  std::string line_end_;
  ImportCustoms& customs_;
  std::vector<ImportLine> lines_;
  int groups_ = 0;
  // Where the group that OpenGroup made last is to start.
  size_t opened_at_ = 0;
};

}  // namespace refsynth::languages::java

#endif  // REFSYNTH_LANGUAGES_JAVA_EDITING_IMPORT_BLOCK_H_
