#include "clients/cli/markers/marking.h"

#include <algorithm>
#include <map>
#include <string>
#include <unordered_map>
#include <unordered_set>

#include "clients/cli/markers/marker_syntax.h"
#include "clients/cli/markers/token_finder.h"

namespace refsynth::cli {
namespace {

// The new declarations join the earlier run. They keep their own run's digest too, so that two
// people who lock parts of one program again do not give one id twice.
void KeepEarlierIds(const std::vector<DeclarationLock>& earlier, Locks& locks) {
  std::map<Span, std::string> kept;
  std::unordered_set<std::string_view> taken;
  std::string_view run;
  for (const DeclarationLock& lock : earlier) {
    if (!lock.token.range().empty() && taken.insert(lock.id).second)
      kept.emplace(lock.token, lock.id);
    if (run.empty()) run = RunOfId(lock.id);
  }
  std::unordered_map<std::string, std::string> final_ids;
  for (const DeclarationLock& lock : locks.declarations) {
    const auto found = kept.find(lock.token);
    final_ids[lock.id] = found != kept.end() ? found->second : lock.id + std::string(run);
  }
  const auto replace = [&](std::string& id) {
    if (const auto found = final_ids.find(id); found != final_ids.end()) id = found->second;
  };
  for (DeclarationLock& lock : locks.declarations) ForEachId(lock, replace);
  for (UseLock& lock : locks.uses) ForEachId(lock, replace);
}

}  // namespace

Marking Mark(const std::vector<SourceFile>& files, Locks locks,
             const std::vector<DeclarationLock>& earlier) {
  if (!earlier.empty()) KeepEarlierIds(earlier, locks);
  std::vector<TokenFinder> tokens;
  for (const SourceFile& file : files) tokens.emplace_back(file.is_read_only ? SourceFile() : file);
  const auto is_delimited = [&](Span token, bool is_declaration) {
    return token.start < token.end && !files[token.file].is_read_only &&
           tokens[token.file].Start(token.end, is_declaration) == token.start;
  };
  Marking marking{.insertions = std::vector<std::vector<Replacement>>(files.size())};
  const auto insert = [&](uint32_t file, uint32_t offset, std::string_view ascii) {
    marking.insertions[file].push_back({{offset, offset}, *tokens[file].decoded().Encode(ascii)});
  };
  // Declarations go first, so that `x[[@` finds a name that also has a lock.
  std::unordered_set<std::string_view> left_out;
  for (const DeclarationLock& lock : locks.declarations) {
    if (is_delimited(lock.token, true)) {
      insert(lock.token.file, lock.token.end, Spell(lock));
    } else {
      left_out.insert(lock.id);
    }
  }
  for (const UseLock& lock : locks.uses) {
    if (is_delimited(lock.token, false) && !left_out.contains(lock.target)) {
      insert(lock.token.file, lock.token.end, Spell(lock));
    } else {
      marking.unmarked.push_back(lock.token);
    }
  }
  for (uint32_t file = 0; file < files.size(); ++file) {
    const DecodedText& decoded = tokens[file].decoded();
    for (const Opening& opening : FindOpenings(decoded.text())) {
      insert(file, decoded.ToFile(opening.escape_offset()), kEscape);
    }
    std::ranges::stable_sort(marking.insertions[file], {}, &Replacement::range);
  }
  return marking;
}

}  // namespace refsynth::cli
