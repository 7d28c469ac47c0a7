#include "clients/cli/markers/markers.h"

#include <algorithm>
#include <map>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "absl/strings/ascii.h"
#include "clients/cli/failure.h"
#include "clients/cli/files/files.h"

namespace refsynth::cli {
namespace {

// Finds the name that ends at an offset of a plain file.
class NameFinder {
 public:
  explicit NameFinder(const SourceFile& file) : decoded_(Decode(file)), is_aterm_(file.is_aterm) {
    if (is_aterm_) FindStrings();
  }

  const DecodedText& decoded() const { return decoded_; }

  // Both offsets count bytes of the file. They are equal if no name ends at `end`.
  uint32_t Start(uint32_t end) const {
    const uint32_t text_end = decoded_.ToText(end);
    return decoded_.ToFile(is_aterm_ ? StringStart(text_end) : WordStart(text_end));
  }

 private:
  void FindStrings() {
    const std::string& text = decoded_.text();
    for (uint32_t at = 0; at < text.size(); ++at) {
      if (text[at] != '"') continue;
      const uint32_t start = at++;
      while (at < text.size() && text[at] != '"') at += text[at] == '\\' ? 2 : 1;
      strings_.push_back({start, at + 1});
    }
  }

  uint32_t StringStart(uint32_t end) const {
    const auto found = std::partition_point(strings_.begin(), strings_.end(),
                                            [&](Range string) { return string.end < end; });
    return found != strings_.end() && found->end == end ? found->start : end;
  }

  uint32_t WordStart(uint32_t end) const {
    const std::string& text = decoded_.text();
    uint32_t start = end;
    for (; start > 0; --start) {
      const char c = text[start - 1];
      const bool unicode_escape = c == '\\' && start < end && text[start] == 'u';
      const bool letter = absl::ascii_isalnum(c) || c == '_' || c == '$' || !absl::ascii_isascii(c);
      if (!letter && !unicode_escape) break;
    }
    return start;
  }

  DecodedText decoded_;
  bool is_aterm_;
  std::vector<Range> strings_;
};

// Gives each declaration an id of its own.
class DeclarationIds {
 public:
  explicit DeclarationIds(const std::vector<PlacedMarker>& earlier) {
    for (const auto& [marker, name, written] : earlier) {
      const bool declares = marker.kind == Marker::Kind::kDeclaration && name.start != name.end;
      if (declares && taken_.insert(marker.target).second) ids_.emplace(name, marker.target);
    }
  }

  void Add(Span declaration) { ids_.try_emplace(declaration); }

  // Numbers the new declarations in the order of their positions.
  const std::map<Span, std::string>& Assign() {
    uint64_t count = 0;
    for (auto& [declaration, id] : ids_) {
      while (id.empty()) {
        std::string next = "d" + std::to_string(++count);
        if (!taken_.contains(next)) id = std::move(next);
      }
    }
    return ids_;
  }

 private:
  std::map<Span, std::string> ids_;
  std::unordered_set<std::string> taken_;
};

}  // namespace

bool HasMarkers(const SourceFile& file) {
  const std::vector<Opening> openings = FindOpenings(Decode(file).text());
  return std::any_of(openings.begin(), openings.end(),
                     [](const Opening& opening) { return opening.marker.has_value(); });
}

Unmarked::Unmarked(const std::vector<SourceFile>& marked) {
  for (const SourceFile& file : marked) Strip(file);
  ResolveLocks();
}

void Unmarked::Strip(const SourceFile& marked) {
  const auto file = static_cast<uint32_t>(files_.size());
  const DecodedText decoded = Decode(marked);
  const size_t first_marker = markers_.size();
  std::vector<Cut>& cuts = cuts_.emplace_back();
  uint32_t removed = 0;
  const auto cut = [&](uint32_t text_start, uint32_t text_end) {
    const Range range{decoded.ToFile(text_start), decoded.ToFile(text_end)};
    cuts.push_back({range, range.start - removed});
    removed += range.end - range.start;
    return cuts.back();
  };
  for (Opening& opening : FindOpenings(decoded.text())) {
    if (opening.escaped) cut(opening.escape_offset(), opening.escape_offset() + kEscape.size());
    if (!opening.marker) continue;
    const auto [range, plain] = cut(opening.start, opening.end);
    markers_.push_back(
        {std::move(*opening.marker), {file, plain, plain}, {file, range.start, range.end}});
  }
  files_.push_back({marked.name, Apply(marked.bytes, Unmark(file, {})), marked.is_aterm});
  if (markers_.size() == first_marker) return;
  const NameFinder names(files_.back());
  for (size_t i = first_marker; i < markers_.size(); ++i) {
    markers_[i].name.start = names.Start(markers_[i].name.end);
  }
}

void Unmarked::ResolveLocks() {
  std::unordered_map<std::string_view, std::vector<const PlacedMarker*>> declarations;
  for (const PlacedMarker& placed : markers_) {
    if (placed.marker.kind == Marker::Kind::kDeclaration && placed.name.start != placed.name.end) {
      declarations[placed.marker.target].push_back(&placed);
    }
  }
  std::optional<Span> last_locked;
  for (const auto& [marker, name, written] : markers_) {
    if (marker.kind == Marker::Kind::kDeclaration) continue;
    if (marker.receiver != Reference::kOverrides && std::exchange(last_locked, name) == name) {
      throw BadInput("one reference has two lock markers", written);
    }
    Reference& lock = locks_.emplace_back(Reference{.name = name, .receiver = marker.receiver});
    if (marker.kind == Marker::Kind::kLibraryLock) {
      lock.target.symbol = marker.target;
      continue;
    }
    const std::vector<const PlacedMarker*>& found = declarations[marker.target];
    if (found.size() == 1) {
      lock.target.name = found[0]->name;
      continue;
    }
    BrokenLock& broken = broken_.emplace_back();
    broken.lock = locks_.size() - 1;
    broken.message = "the declaration " + marker.target;
    if (found.empty()) {
      broken.message += " was deleted, or its file was not given: no name carries ";
    } else {
      broken.message += " was copied: " + std::to_string(found.size()) + " names carry ";
      broken.copies = {found[0]->name, found[1]->name};
    }
    broken.message += Spell({.target = marker.target});
  }
}

Span Unmarked::ToMarked(Span plain) const {
  const std::vector<Cut>& cuts = cuts_[plain.file];
  const auto shifted = [&](uint32_t offset, bool past_cuts_there) {
    const auto next = std::partition_point(cuts.begin(), cuts.end(), [&](const Cut& cut) {
      return cut.plain < offset || (past_cuts_there && cut.plain == offset);
    });
    if (next == cuts.begin()) return offset;
    return offset + std::prev(next)->marked.end - std::prev(next)->plain;
  };
  const uint32_t end = shifted(plain.end, false);
  return {plain.file, plain.start == plain.end ? end : shifted(plain.start, true), end};
}

std::vector<Replacement> Unmarked::Unmark(uint32_t file,
                                          const std::vector<Replacement>& edits) const {
  std::vector<Replacement> result;
  const std::vector<Cut>& cuts = cuts_[file];
  auto cut = cuts.begin();
  for (const Replacement& edit : edits) {
    const Range range = ToMarked({file, edit.range.start, edit.range.end}).range();
    for (; cut != cuts.end() && cut->marked.start < range.end; ++cut) {
      if (!range.Contains(cut->marked)) result.push_back({cut->marked, ""});
    }
    result.push_back({range, edit.bytes});
  }
  for (; cut != cuts.end(); ++cut) result.push_back({cut->marked, ""});
  return result;
}

Marking Mark(const std::vector<SourceFile>& files, const std::vector<Reference>& references,
             const std::vector<PlacedMarker>& earlier) {
  const std::vector<NameFinder> names(files.begin(), files.end());
  const auto delimited = [&](Span name) {
    return name.start < name.end && names[name.file].Start(name.end) == name.start;
  };
  Marking marking{.insertions = std::vector<std::vector<Replacement>>(files.size())};
  const auto insert = [&](uint32_t file, uint32_t offset, std::string_view ascii) {
    marking.insertions[file].push_back({{offset, offset}, *names[file].decoded().Encode(ascii)});
  };

  DeclarationIds declarations(earlier);
  std::vector<const Reference*> locks;
  for (const Reference& reference : references) {
    const Target& target = reference.target;
    if (!target.known() || !delimited(reference.name) ||
        (target.name && !delimited(*target.name))) {
      marking.unmarked.push_back(reference.name);
      continue;
    }
    if (target.name) declarations.Add(*target.name);
    locks.push_back(&reference);
  }
  // Declarations go first, so that `x[[@` finds a name that also has a lock.
  const std::map<Span, std::string>& ids = declarations.Assign();
  for (const auto& [name, id] : ids) insert(name.file, name.end, Spell({.target = id}));
  for (const Reference* lock : locks) {
    const auto& [name, symbol] = lock->target;
    insert(lock->name.file, lock->name.end,
           Spell(name ? Marker{Marker::Kind::kLock, ids.at(*name), lock->receiver}
                      : Marker{Marker::Kind::kLibraryLock, symbol, lock->receiver}));
  }
  for (uint32_t file = 0; file < files.size(); ++file) {
    const DecodedText& decoded = names[file].decoded();
    for (const Opening& opening : FindOpenings(decoded.text())) {
      insert(file, decoded.ToFile(opening.escape_offset()), kEscape);
    }
    std::stable_sort(marking.insertions[file].begin(), marking.insertions[file].end(),
                     [](const Replacement& a, const Replacement& b) { return a.range < b.range; });
  }
  return marking;
}

}  // namespace refsynth::cli
