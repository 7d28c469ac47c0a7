#ifndef REFSYNTH_ENGINE_REVIEW_DIFFERENCE_H_
#define REFSYNTH_ENGINE_REVIEW_DIFFERENCE_H_

#include <map>
#include <optional>
#include <vector>

#include "engine/program/workspace.h"
#include "engine/review/changed_files.h"
#include "engine/text/forest.h"

namespace refsynth {

// What an edit did to the text, as far as two versions show that. Spans are in the decoded texts
// of the versions as they were sent.
class Difference {
 public:
  // Where a name of the earlier version stands in the later one.
  struct Trace {
    Span name;
    // The text before the name that belongs to its node, such as a qualifier. Nothing if more than
    // names differs there.
    std::optional<Range> qualifier;
    // It has left its member for another; it is a copy that stands in place of a call.
    bool has_new_host = false;
    bool is_inlined = false;
    // Its node differs in nothing but names and, if it is a method, its body.
    bool is_only_renamed = true;
  };

  Difference(const Workspace& earlier, const Workspace& later);

  // Whether the versions differ in more than layout and comments.
  bool matters() const { return matters_; }
  const ChangedFiles& earlier_files() const { return earlier_files_; }
  const ChangedFiles& later_files() const { return later_files_; }
  // A file that spells none of these means what it meant. Nothing if no names tell that.
  std::optional<Spellings> NamesThatMatter() const;

  // There is none if it was deleted, and there are several if it was copied.
  std::vector<Trace> Follow(Span earlier_name) const;
  std::optional<uint32_t> LaterFileOf(uint32_t earlier_file) const;

  // These take names of the later version.
  bool IsNew(Span name) const;
  // New, spelled otherwise, or with another qualifier.
  bool IsEdited(Span name) const;
  // Whether a part of its declaration differs, the last one aside, which is the body.
  bool HasNewHeader(Span name) const;
  // The innermost code around it that stands in another place than it did.
  std::optional<Span> DisplacedAround(Span name) const;

  // The edit in its file that is nearest to a place of the later version.
  std::optional<Span> EditNear(Span place) const;
  // Where the later version has what stood around a name that was deleted.
  std::optional<Span> GapOf(Span earlier_name) const;

 private:
  using Id = Forest::Id;

  // kNone for a file that did not change.
  static Id NameIn(const ChangedFiles& files, const Forest& forest, Span name);
  // Of the node, or of the nearest one around it that has text.
  Span PlaceOf(Id later) const;
  bool KeepsQualifier(Id one, Id other, uint64_t Forest::Item::*digest) const;
  void FindEdits();
  void FindReordered(Id list);
  bool AddNamesOfMembers(bool is_later, Spellings& names) const;

  const ChangedFiles earlier_files_;
  const ChangedFiles later_files_;
  Forest earlier_;
  Forest later_;
  bool matters_ = false;
  // For the files that did not change.
  std::map<uint32_t, uint32_t> later_files_by_earlier_;
  std::multimap<Id, Id> copies_;
  std::vector<bool> is_displaced_;
  // Sorted.
  std::vector<Span> edits_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_REVIEW_DIFFERENCE_H_
