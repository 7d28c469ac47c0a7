#include "engine/repair/imports.h"

#include <algorithm>
#include <set>
#include <string_view>

namespace refsynth {
namespace {

// With its line, if nothing else stands on it.
Range WithEmptiedLine(std::string_view text, Range range) {
  const size_t before =
      range.start == 0 ? text.npos : text.find_last_not_of(" \t", range.start - 1);
  size_t end = std::min(text.find_first_not_of(" \t", range.end), text.size());
  const auto is_line_end = [&](size_t at) {
    return at >= text.size() || text[at] == '\n' || text[at] == '\r';
  };
  if (!is_line_end(before) || !is_line_end(end)) return range;
  end += text.substr(end).starts_with("\r\n") ? 2 : end < text.size() ? 1 : 0;
  return {static_cast<uint32_t>(before + 1), static_cast<uint32_t>(end)};
}

// A term in a list takes one of the commas around it along.
Range WithComma(std::string_view text, Range range) {
  constexpr std::string_view kBlanks = " \t\r\n";
  const size_t after = text.find_first_not_of(kBlanks, range.end);
  if (after != text.npos && text[after] == ',')
    return {range.start, static_cast<uint32_t>(after + 1)};
  const size_t before = text.find_last_not_of(kBlanks, range.start - 1);
  return before != text.npos && text[before] == ','
             ? Range{static_cast<uint32_t>(before), range.end}
             : range;
}

std::vector<Replacement> StaleImportsIn(uint32_t file, const Analysis& analysis,
                                        const std::set<Span>& faulty) {
  const Workspace& workspace = analysis.workspace();
  const PropertyIds& properties = analysis.properties();
  std::vector<Replacement> stale;
  std::vector<Range> unknown;
  for (const NodeId name : workspace.syntax(file).names()) {
    const TermId token = analysis.TermAt({file, name});
    const Span span = workspace.SpanOf({file, name});
    const std::optional<Site> import =
        analysis.SiteOf(analysis.Property(token, properties.droppable));
    if (!analysis.Has(token, properties.other)) {
      const Bindings& bindings = analysis.bindings();
      if (bindings.IsReference(token) && bindings.Of(token) == 0 &&
          !analysis.Has(token, properties.soft)) {
        unknown.push_back(span.range());
      }
    } else if (import && analysis.ErrorAt(token) && !faulty.contains(span)) {
      stale.push_back(
          {WithEmptiedLine(workspace.text(file), workspace.SpanOf(*import).range()), ""});
    }
  }
  const auto is_dropped = [&](Range name) {
    return std::ranges::any_of(
        stale, [&](const Replacement& import) { return import.range.Contains(name); });
  };
  return std::ranges::all_of(unknown, is_dropped) ? stale : std::vector<Replacement>();
}

}  // namespace

Changes DropBrokenImports(const Analysis& analysis, const std::vector<LockJudge::Broken>& broken,
                          bool only_clashing) {
  const Workspace& workspace = analysis.workspace();
  Changes changes;
  std::set<Identity> dropped;
  for (const auto& [lock, fault] : broken) {
    const TermId token = analysis.TokenAt(lock->name);
    const std::optional<Site> import =
        analysis.SiteOf(analysis.Property(token, analysis.properties().droppable));
    const TermId twin = analysis.TwinOf(token);
    if (!import || (only_clashing && twin == 0)) continue;
    // Of two that clash with each other, one can stay: the one without the error, if it can be
    // helped.
    const auto is_twin = [&](const LockJudge::Broken& other) {
      return analysis.TokenAt(other.lock->name) == twin &&
             analysis.Has(twin, analysis.properties().droppable);
    };
    if (dropped.contains(analysis.NameIn(twin)) ||
        (twin != 0 && !analysis.Has(token, analysis.properties().duplicate) &&
         std::ranges::any_of(broken, is_twin))) {
      continue;
    }
    dropped.insert(token);
    const std::string& text = workspace.text(import->file);
    const Range node = workspace.SpanOf(*import).range();
    const bool is_aterm = workspace.program().files[import->file].is_aterm;
    const Range range = is_aterm ? WithComma(text, node) : WithEmptiedLine(text, node);
    std::vector<Replacement>& deletions = changes[import->file];
    // Two that would share a comma take a round each.
    const bool overlaps = std::ranges::any_of(deletions, [&](const Replacement& other) {
      return other.range.start < range.end && range.start < other.range.end;
    });
    if (!overlaps) deletions.push_back({range, ""});
  }
  return changes;
}

Changes DropStaleImports(const Analysis& analysis, const Ledger& ledger) {
  const Workspace& workspace = analysis.workspace();
  std::set<Span> faulty;
  for (const OpenLock& lock : ledger.unknown_uses()) {
    if (lock.locked->faulty) faulty.insert(lock.name);
  }
  Changes changes;
  for (uint32_t file = 0; file < workspace.size() && analysis.solver().errors() != 0; ++file) {
    workspace.budget().Poll();
    if (workspace.program().files[file].is_aterm || workspace.IsReadOnly(file) ||
        workspace.IsAsleep(file)) {
      continue;
    }
    std::vector<Replacement> stale = StaleImportsIn(file, analysis, faulty);
    if (!stale.empty()) changes[file] = std::move(stale);
  }
  return changes;
}

}  // namespace refsynth
