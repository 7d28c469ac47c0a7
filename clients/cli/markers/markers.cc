#include "clients/cli/markers/markers.h"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "clients/cli/failure.h"
#include "clients/cli/files/files.h"
#include "clients/cli/markers/token_finder.h"

namespace refsynth::cli {
namespace {

bool IsInVersion1(const UseLock& lock) {
  return !lock.target.empty() &&
         (lock.kind == UseLock::Kind::kReference || lock.kind == UseLock::Kind::kOverride);
}

}  // namespace

bool HasMarkers(const SourceFile& file) {
  const std::vector<Opening> openings = FindOpenings(Decode(file).text());
  return std::any_of(openings.begin(), openings.end(),
                     [](const Opening& opening) { return opening.marker.has_value(); });
}

Unmarked::Unmarked(const std::vector<SourceFile>& marked) {
  for (const SourceFile& file : marked) Strip(file);
}

void Unmarked::Strip(const SourceFile& marked) {
  if (marked.is_read_only) {
    files_.push_back(marked);
    cuts_.emplace_back();
    return;
  }
  const auto file = static_cast<uint32_t>(files_.size());
  const DecodedText decoded = Decode(marked);
  std::vector<Marker> markers;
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
    std::visit([&, at = plain](auto& lock) { lock.token = {file, at, at}; }, opening.marker->lock);
    if (std::holds_alternative<UseLock>(opening.marker->lock))
      written_.push_back({file, range.start, range.end});
    markers.push_back(std::move(*opening.marker));
  }
  files_.push_back(WithBytes(marked, Apply(marked.bytes, Unmark(file, {}))));
  if (markers.empty()) return;
  const TokenFinder tokens(files_.back());
  for (Marker& marker : markers) {
    const bool is_version_2 = marker.is_version_2();
    is_complete_ |= is_version_2;
    if (auto* declaration = std::get_if<DeclarationLock>(&marker.lock)) {
      declaration->token.start = tokens.Start(declaration->token.end, is_version_2);
      locks_.declarations.push_back(std::move(*declaration));
    } else {
      UseLock& use = locks_.uses.emplace_back(std::get<UseLock>(std::move(marker.lock)));
      use.token.start = tokens.Start(use.token.end, false);
    }
  }
}

void Unmarked::RejectDoubleLocks() const {
  std::optional<Span> last;
  for (size_t index = 0; index < locks_.uses.size(); ++index) {
    const UseLock& lock = locks_.uses[index];
    if (lock.kind == UseLock::Kind::kReference && !lock.target.empty() &&
        std::exchange(last, lock.token) == lock.token) {
      throw BadInput("one reference has two lock markers", written_[index]);
    }
  }
}

std::vector<Reference> Unmarked::References(std::vector<BrokenLock>& broken) const {
  std::unordered_map<std::string_view, std::vector<Span>> declarations;
  for (const DeclarationLock& lock : locks_.declarations) {
    if (!lock.token.range().empty()) declarations[lock.id].push_back(lock.token);
  }
  std::vector<Reference> references;
  for (const UseLock& lock : locks_.uses) {
    if (!IsInVersion1(lock)) continue;
    Reference& reference = references.emplace_back(Reference{.name = lock.token});
    reference.receiver =
        lock.kind == UseLock::Kind::kOverride ? Reference::kOverrides : lock.receiver;
    if (lock.faulty) reference.receiver += kFaultySuffix;
    if (lock.target.starts_with(kLibraryIdPrefix)) {
      reference.target.symbol = lock.target.substr(kLibraryIdPrefix.size());
      continue;
    }
    const std::vector<Span>& found = declarations[lock.target];
    if (found.size() == 1) {
      reference.target.name = found[0];
      continue;
    }
    BrokenLock& fault = broken.emplace_back();
    fault.lock = references.size() - 1;
    fault.message = "the declaration " + lock.target;
    if (found.empty()) {
      fault.message += " was deleted, or its file was not given: no name carries ";
    } else {
      fault.message += " was copied: " + std::to_string(found.size()) + " names carry ";
      fault.copies = {found[0], found[1]};
    }
    fault.message += Spell(DeclarationLock{.id = lock.target});
  }
  return references;
}

std::optional<uint32_t> Unmarked::ReferenceIndex(uint32_t use) const {
  if (!IsInVersion1(locks_.uses[use])) return std::nullopt;
  return std::count_if(locks_.uses.begin(), locks_.uses.begin() + use, IsInVersion1);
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

}  // namespace refsynth::cli
