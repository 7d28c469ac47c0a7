#include "clients/cli/commands/renamings.h"

#include <map>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "clients/cli/failure.h"
#include "clients/cli/files/files.h"
#include "clients/cli/files/lines.h"

namespace refsynth::cli {
namespace {

class PositionFinder {
 public:
  explicit PositionFinder(const std::vector<SourceFile>& files) : files_(files) {
    for (uint32_t file = 0; file < files.size(); ++file) by_name_.emplace(files[file].name, file);
  }

  // `origin` says in messages where the position was written.
  Subject Find(const Naming& naming, const std::string& origin) {
    const std::string& position = naming.text;
    if (naming.is_symbol && position.empty()) throw BadInput("--symbol is empty");
    if (naming.is_symbol) return {position};
    const std::vector<std::string> parts = absl::StrSplit(position, ':');
    LineAndColumn place;
    if (parts.size() < 3 || !absl::SimpleAtoi(parts[parts.size() - 2], &place.line) ||
        !absl::SimpleAtoi(parts.back(), &place.column) || place.line == 0 || place.column == 0) {
      throw BadInput(origin + ": '" + position +
                     "' is not FILE:LINE:COL, with both counted from 1");
    }
    const std::string name = absl::StrJoin(parts.begin(), parts.end() - 2, ":");
    const std::optional<uint32_t> file = FileNamed(name);
    if (!file) throw BadInput(origin + ": " + name + " is not among the program's files");
    const Lines& lines = lines_.try_emplace(*file, files_[*file]).first->second;
    const std::optional<uint32_t> offset = lines.Offset(place);
    if (!offset) {
      throw BadInput(origin + ": " + name + " has no column " + std::to_string(place.column) +
                     " in line " + std::to_string(place.line));
    }
    return {"", *file, *offset};
  }

 private:
  std::optional<uint32_t> FileNamed(const std::string& name) {
    if (const auto found = by_name_.find(name); found != by_name_.end()) return found->second;
    for (uint32_t file = by_real_path_.size(); file < files_.size(); ++file) {
      by_real_path_.emplace(RealPath(files_[file].name), file);
    }
    const auto found = by_real_path_.find(RealPath(name));
    return found == by_real_path_.end() ? std::nullopt : std::optional(found->second);
  }

  const std::vector<SourceFile>& files_;
  std::map<std::string, uint32_t> by_name_;
  std::map<std::filesystem::path, uint32_t> by_real_path_;
  std::map<uint32_t, Lines> lines_;
};

Renaming RenamingOf(Subject subject, std::string new_name) {
  return {subject.file, subject.offset, std::move(new_name), std::move(subject.symbol)};
}

void ReadBatch(const std::string& path, PositionFinder& finder, std::vector<Renaming>& renamings) {
  const DecodedText decoded = Decode({path, ReadFile(path)});
  const char line_end = decoded.text().find('\n') == std::string::npos ? '\r' : '\n';
  size_t number = 0;
  for (const absl::string_view padded : absl::StrSplit(decoded.text(), line_end)) {
    const std::string origin = path + ":" + std::to_string(++number);
    const absl::string_view line = absl::StripAsciiWhitespace(padded);
    if (line.empty() || line[0] == '#') continue;
    const size_t gap = line.find_last_of(" \t");
    if (gap == absl::string_view::npos) throw BadInput(origin + ": expected FILE:LINE:COL NAME");
    const std::string subject(absl::StripAsciiWhitespace(line.substr(0, gap)));
    const bool is_symbol = subject.find(':') == std::string::npos;
    renamings.push_back(
        RenamingOf(finder.Find({subject, is_symbol}, origin), std::string(line.substr(gap + 1))));
  }
}

}  // namespace

std::vector<Renaming> ReadRenamings(const Options& options, const std::vector<SourceFile>& files) {
  if (options.subjects.size() != options.to.size()) {
    throw BadInput("each --at needs one --to, and so does each --symbol");
  }
  PositionFinder finder(files);
  std::vector<Renaming> renamings;
  for (size_t i = 0; i < options.to.size(); ++i) {
    renamings.push_back(RenamingOf(finder.Find(options.subjects[i], "--at"), options.to[i]));
  }
  if (!options.batch.empty()) ReadBatch(options.batch, finder, renamings);
  if (renamings.empty()) {
    throw BadInput("nothing to rename: give --at and --to, --symbol and --to, or a --batch");
  }
  for (Renaming& renaming : renamings) renaming.is_recursive = options.recursive;
  return renamings;
}

Subject ReadSubject(const Options& options, const std::vector<SourceFile>& files) {
  if (options.subjects.size() != 1) throw BadInput("give one --symbol or one --at");
  return PositionFinder(files).Find(options.subjects[0], "--at");
}

}  // namespace refsynth::cli
