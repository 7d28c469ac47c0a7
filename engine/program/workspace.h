#ifndef REFSYNTH_ENGINE_PROGRAM_WORKSPACE_H_
#define REFSYNTH_ENGINE_PROGRAM_WORKSPACE_H_

#include <exception>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/program/syntax.h"
#include "engine/refactor/edits.h"
#include "engine/refactor/encoding.h"
#include "engine/refactor/program.h"
#include "engine/text/line_index.h"
#include "engine/text/revision.h"

namespace refsynth {

// A node of one file's current tree.
struct Site {
  uint32_t file = 0;
  NodeId node = 0;

  friend auto operator<=>(const Site&, const Site&) = default;
};

// Replacements in the current text, by file.
using Changes = std::map<uint32_t, std::vector<Replacement>>;
using Revisions = std::map<uint32_t, Revision>;

// Where a token is after the revisions; nothing if it is gone.
std::optional<Span> Forward(const Revisions& revisions, Span token);

// A job's program while it is being edited: each file's current text and tree, and the way back to
// the bytes that the caller sent. Spans are in the current, decoded text unless a name says "file".
class Workspace {
 public:
  Workspace(const Language& language, const Program& program, Budget& budget,
            Progress progress = {});
  Workspace(const Language::Parts& language, const Program& program, Budget& budget,
            Progress progress = {});

  const Language::Parts& language() const { return language_; }
  const Program& program() const { return program_; }
  Budget& budget() const { return budget_; }
  const Progress& progress() const { return progress_; }
  uint32_t size() const { return static_cast<uint32_t>(files_.size()); }
  void Report(std::string_view phase, uint64_t done, uint64_t total) const;

  // Parses the files that changed. Throws the first file's error; TryParse returns all of them.
  void Parse();
  std::vector<Error> TryParse();
  // Parses that file alone, and whole.
  void Parse(uint32_t file);
  // Takes the trees of the files that the other has with the same name and text.
  void ShareTrees(const Workspace& other);

  // A file is asleep while the job has no use for its bodies. Its tree may then lack them, and an
  // Analysis does not check them. Waking a file puts its tree out of date if that lacks any.
  void PutAllToSleep();
  void Wake(uint32_t file);
  void WakeAll();
  // Wakes each file that spells one of the names.
  void Wake(const Spellings& names);
  bool IsAsleep(uint32_t file) const { return files_[file].is_asleep; }

  // The syntax error of an optional file that is left out, with its span in the file as sent.
  const std::optional<Error>& WhyLeftOut(uint32_t file) const { return files_[file].left_out; }
  bool IsReadOnly(uint32_t file) const {
    return heeds_read_only_ && program_.files[file].is_read_only;
  }
  // For a job that locks such files too, and itself refuses to edit them.
  void IgnoreReadOnly() { heeds_read_only_ = false; }
  // Whether the file was read as Latin-1 only for want of anything better.
  bool IsEncodingGuessed(uint32_t file) const;
  const Syntax& syntax(uint32_t file) const { return *files_[file].syntax; }
  const Tree& tree(uint32_t file) const { return syntax(file).tree(); }
  const std::string& text(uint32_t file) const;

  Span SpanOf(Site site) const;
  std::string_view NameAt(Site site) const { return tree(site.file).Text(site.node); }
  std::optional<Site> FindName(Span span) const;
  // A name as it is written in that file.
  std::string Spell(uint32_t file, std::string_view name) const;
  std::optional<std::string> Encode(uint32_t file, std::string_view text) const {
    return files_[file].decoded.Encode(text);
  }
  bool CanEncode(uint32_t file, std::string_view text) const;
  std::string Print(uint32_t file, const Tree& tree) const;

  // Trees are out of date until the next Parse.
  Revisions Apply(Changes changes);
  // Lets the name there stand for a term of any sort, until the file is edited again.
  void AddPlaceholder(Span span) { files_[span.file].placeholders.push_back(span.range()); }

  // Only before the first edit. Throws Error(kBadLock) for a span outside the program.
  Span FromFile(Span span) const;
  Span ToFile(Span span) const;
  // Between the text before the first edit and the current one. A token may be gone.
  std::optional<Span> AfterEdits(Span token) const;
  Span BeforeEdits(Span span) const;
  // "FILE:LINE:COLUMN" in the file as it was sent.
  std::string Describe(Span span) const;
  // All edits so far, against the files as they were sent.
  std::vector<Edit> Edits() const;

 private:
  struct File {
    DecodedText decoded;
    Revision revision;
    std::optional<std::string> revised;
    std::vector<Range> placeholders;
    std::shared_ptr<const Syntax> syntax;
    bool is_asleep = false;
    bool is_outline = false;
    std::optional<Error> left_out;
    // Of the text as it was sent. Made on first use, since few files get a message.
    mutable std::optional<LineIndex> lines;
  };

  void ParseFile(uint32_t file);
  // Gives the fault of the file, unless that only leaves it out.
  std::optional<Error> TryParseFile(uint32_t file);

  const Language::Parts& language_;
  const Program& program_;
  Budget& budget_;
  Progress progress_;
  std::vector<File> files_;
  bool heeds_read_only_ = true;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_PROGRAM_WORKSPACE_H_
