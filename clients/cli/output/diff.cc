#include "clients/cli/output/diff.h"

#include <algorithm>
#include <filesystem>
#include <optional>

#include "clients/cli/files/files.h"

namespace refsynth::cli {
namespace {

constexpr size_t kContextLines = 3;

// Each line with its LF, if it has one. Git knows no other line end, in whatever encoding.
std::vector<std::string_view> SplitLines(std::string_view bytes) {
  std::vector<std::string_view> lines;
  while (!bytes.empty()) {
    lines.push_back(bytes.substr(0, std::min(bytes.find('\n'), bytes.size() - 1) + 1));
    bytes.remove_prefix(lines.back().size());
  }
  return lines;
}

// The old lines [first, end) become `bytes`.
struct LineChange {
  size_t first = 0;
  size_t end = 0;
  std::string bytes;
};

// Widens replacements to whole lines. They say what differs, so no search for it is needed.
std::vector<LineChange> ChangedLines(std::string_view bytes,
                                     const std::vector<std::string_view>& lines,
                                     const std::vector<Replacement>& replacements) {
  const auto start_of = [&](size_t line) {
    return line < lines.size() ? lines[line].data() - bytes.data() : bytes.size();
  };
  size_t line = 0;
  const auto advance_to = [&](size_t offset) {
    while (line + 1 < lines.size() && start_of(line + 1) <= offset) ++line;
  };
  std::vector<LineChange> changes;
  for (auto next = replacements.begin(); next != replacements.end();) {
    advance_to(next->range.start);
    LineChange change{.first = line};
    size_t copied = start_of(line);
    // Goes on while the next replacement starts in the same line or the one after it.
    do {
      change.bytes += bytes.substr(copied, next->range.start - copied);
      change.bytes += next->bytes;
      copied = next->range.end;
      advance_to(copied);
      ++next;
    } while (next != replacements.end() &&
             (next->range.start < start_of(line + 2) || line + 2 >= lines.size()));
    change.end = std::min(line + 1, lines.size());
    change.bytes += bytes.substr(copied, start_of(change.end) - copied);

    const std::vector<std::string_view> added = SplitLines(change.bytes);
    auto first = added.begin();
    auto end = added.end();
    while (first != end && change.first < change.end && *first == lines[change.first]) {
      ++first;
      ++change.first;
    }
    while (first != end && change.first < change.end && *(end - 1) == lines[change.end - 1]) {
      --end;
      --change.end;
    }
    change.bytes = first == end ? "" : std::string(first->begin(), (end - 1)->end());
    if (change.first < change.end || !change.bytes.empty()) changes.push_back(std::move(change));
  }
  return changes;
}

void AppendDiffLine(char sign, std::string_view line, std::string& out) {
  out += sign;
  out += line;
  if (!line.ends_with('\n')) out += "\n\\ No newline at end of file\n";
}

std::string HunkRange(size_t first, size_t count) {
  return std::to_string(count == 0 ? first : first + 1) + "," + std::to_string(count);
}

std::string Hunks(std::string_view bytes, const std::vector<Replacement>& replacements) {
  const std::vector<std::string_view> lines = SplitLines(bytes);
  const std::vector<LineChange> changes = ChangedLines(bytes, lines, replacements);
  std::string out;
  size_t old_end = 0;
  size_t new_end = 0;
  for (auto next = changes.begin(); next != changes.end();) {
    const size_t old_first = next->first - std::min(next->first, kContextLines);
    const size_t new_first = new_end + (old_first - old_end);
    old_end = old_first;
    new_end = new_first;
    std::string body;
    const auto keep_until = [&](size_t end) {
      for (; old_end < end; ++old_end, ++new_end) AppendDiffLine(' ', lines[old_end], body);
    };
    do {
      keep_until(next->first);
      for (; old_end < next->end; ++old_end) AppendDiffLine('-', lines[old_end], body);
      for (const std::string_view line : SplitLines(next->bytes)) {
        AppendDiffLine('+', line, body);
        ++new_end;
      }
      ++next;
    } while (next != changes.end() && next->first <= old_end + 2 * kContextLines);
    keep_until(std::min(old_end + kContextLines, lines.size()));
    out += "@@ -" + HunkRange(old_first, old_end - old_first) + " +" +
           HunkRange(new_first, new_end - new_first) + " @@\n" + body;
  }
  return out;
}

// Git reads a path with a control character, a quote or a backslash only as a C string.
std::string QuotePath(const std::string& path) {
  std::string quoted;
  for (const char c : path) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte < 0x20 || byte == 0x7F) {
      const auto digit = [](int value) { return static_cast<char>('0' + value % 8); };
      quoted += {'\\', digit(byte / 64), digit(byte / 8), digit(byte)};
      continue;
    }
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += c;
  }
  return quoted == path ? path : '"' + quoted + '"';
}

std::optional<std::filesystem::path> WorkTreeOf(const std::filesystem::path& folder) {
  return NearestFolderWith(".git", folder);
}

}  // namespace

std::string Diff(std::string_view bytes, const std::vector<Replacement>& replacements,
                 const std::string& old_path, const std::string& new_path) {
  const std::string hunks = Hunks(bytes, replacements);
  if (hunks.empty() && old_path == new_path) return "";
  const std::string old_label = QuotePath("a/" + (old_path.empty() ? new_path : old_path));
  const std::string new_label = QuotePath("b/" + (new_path.empty() ? old_path : new_path));
  std::string out = "diff --git " + old_label + " " + new_label + "\n";
  if (old_path.empty() || new_path.empty()) {
    out += old_path.empty() ? "new file mode 100644\n" : "deleted file mode 100644\n";
  } else if (old_path != new_path) {
    out += "rename from " + QuotePath(old_path) + "\nrename to " + QuotePath(new_path) + "\n";
  }
  if (hunks.empty()) return out;
  // A tab ends a name that has spaces.
  const auto header = [](const std::string& path, const std::string& label) -> std::string {
    if (path.empty()) return "/dev/null\n";
    return label + (label.find(' ') == std::string::npos ? "\n" : "\t\n");
  };
  return out + "--- " + header(old_path, old_label) + "+++ " + header(new_path, new_label) + hunks;
}

std::string PathInDiff(const std::string& path, const std::string& top) {
  const std::filesystem::path real = RealPath(path);
  const std::filesystem::path here = RealPath(".");
  const std::filesystem::path start = WorkTreeOf(here).value_or(here);
  if (start.has_relative_path() && IsAtOrBelow(real, start)) return real.lexically_relative(start);
  const std::string folder = real.parent_path();
  return real.lexically_relative(
      WorkTreeOf(folder).value_or(CommonFolder({top.empty() ? folder : top, folder})));
}

}  // namespace refsynth::cli
