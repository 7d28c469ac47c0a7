#include "engine/spec/sources.h"

#include <algorithm>
#include <utility>

#include "engine/refactor/encoding.h"
#include "engine/spec/bounds.h"

namespace refsynth::spec {
namespace {

// Of each severity. More would only bury the first ones.
constexpr uint32_t kMaxProblems = 100;
// A longer source line is shown only around the caret.
constexpr size_t kShownColumns = 160;

// Each is a first byte with the continuation bytes that follow it.
std::vector<std::string_view> Characters(std::string_view text) {
  std::vector<std::string_view> characters;
  for (size_t start = 0, end = 0; start < text.size(); start = end) {
    for (++end; end < text.size() && IsContinuationByte(text[end]);) ++end;
    characters.push_back(text.substr(start, end - start));
  }
  return characters;
}

// Whether it is well-formed UTF-8 and cannot control a terminal.
bool IsPrintable(std::string_view character) {
  const auto first = static_cast<unsigned char>(character[0]);
  if (character.size() == 1) return first == '\t' || (first >= 0x20 && first < 0x7F);
  const auto second = static_cast<unsigned char>(character[1]);
  const unsigned both = first * 0x100U + second;
  if (character.size() == 2) return both >= 0xC2A0 && both <= 0xDFBF;
  if (character.size() == 3) {
    return (both >= 0xE0A0 && both <= 0xED9F) || (both >= 0xEE80 && both <= 0xEFBF);
  }
  return character.size() == 4 && both >= 0xF090 && both <= 0xF48F;
}

std::string Printable(std::string_view text) {
  if (std::ranges::all_of(text, [](char c) { return c >= ' ' && c <= '~'; })) {
    return std::string(text);
  }
  std::string out;
  for (const std::string_view character : Characters(text)) {
    out += IsPrintable(character) ? character : "\xEF\xBF\xBD";
  }
  return out;
}

std::string ExcerptWithCaret(const Problem& problem) {
  const std::vector<std::string_view> characters = Characters(problem.source_line);
  const size_t caret = std::min<size_t>(std::max(problem.column, 1U) - 1, characters.size());
  const size_t first = caret < kShownColumns ? 0 : caret - kShownColumns / 2;
  const size_t last = std::min(characters.size(), first + kShownColumns);
  std::string line = first > 0 ? "..." : "";
  std::string indent(line.size(), ' ');
  for (size_t index = first; index < last; ++index) {
    line += characters[index];
    if (index < caret) indent += characters[index] == "\t" ? '\t' : ' ';
  }
  if (last < characters.size()) line += "...";
  return Printable(line) + "\n" + indent + "^\n";
}

std::string_view SeverityName(Severity severity) {
  if (severity == Severity::kError) return "error";
  return severity == Severity::kWarning ? "warning" : "note";
}

}  // namespace

std::string Format(const Problem& problem) {
  std::string out = problem.file;
  if (problem.line > 0) {
    out += ":" + std::to_string(problem.line) + ":" + std::to_string(problem.column);
  }
  out.append(": ").append(SeverityName(problem.severity)).append(": ").append(problem.message);
  return Printable(out) + "\n" + (problem.line > 0 ? ExcerptWithCaret(problem) : "");
}

const Sources::File* Sources::Add(ModuleText module) {
  if (end_ + module.text.size() > kMaxSpecBytes) {
    AddFileError(std::move(module.file), "the specification is larger than " +
                                             std::to_string(kMaxSpecBytes >> 20U) + " MiB");
    return nullptr;
  }
  module.text.erase(0, module.text.size() - WithoutByteOrderMark(module.text).size());
  LineIndex lines(module.text);
  const File& file = files_.emplace_back(File{std::move(module), end_, std::move(lines)});
  // The end of a file is a position too.
  end_ += static_cast<uint32_t>(file.module.text.size()) + 1;
  return &file;
}

void Sources::AddError(Position at, std::string message) {
  if (++errors_ <= kMaxProblems) AddProblem(Severity::kError, at, std::move(message));
}

void Sources::AddWarning(Position at, std::string message) {
  if (++warnings_ <= kMaxProblems) AddProblem(Severity::kWarning, at, std::move(message));
}

void Sources::AddFileError(std::string file, std::string message) {
  ++errors_;
  reports_.push_back({end_, {Severity::kError, std::move(file), 0, 0, std::move(message), ""}});
}

void Sources::AddProblem(Severity severity, Position at, std::string message) {
  // Sugar that stands for several things can give the same problem twice.
  if (!reports_.empty() && reports_.back().at == at && reports_.back().problem.message == message) {
    return;
  }
  const Place place = PlaceOf(at);
  const File& file = files_[place.file];
  const auto [start, end] = file.lines.Line(place.line);
  const auto line = std::string_view(file.module.text).substr(start, end - start);
  reports_.push_back({at,
                      {severity, file.module.file, place.line, place.column, std::move(message),
                       Printable(line)}});
}

Place Sources::PlaceOf(Position at) const {
  const auto file = std::ranges::upper_bound(files_, at, {}, &File::start) - 1;
  const auto [line, column] = file->lines.Locate(at - file->start);
  return {static_cast<uint32_t>(file - files_.begin()), line, column};
}

std::string Sources::Describe(Position at) const {
  const Place place = PlaceOf(at);
  return LineAndColumn{place.line, place.column}.In(files_[place.file].module.file);
}

std::vector<std::string> Sources::FileNames() const {
  std::vector<std::string> names;
  names.reserve(files_.size());
  for (const File& file : files_) names.push_back(file.module.file);
  return names;
}

std::vector<Problem> Sources::TakeProblems() {
  std::ranges::stable_sort(reports_, {}, [](const Report& report) {
    return std::pair(report.problem.severity, report.at);
  });
  std::vector<Problem> problems;
  problems.reserve(reports_.size());
  for (Report& report : reports_) problems.push_back(std::move(report.problem));
  reports_.clear();
  return problems;
}

std::string_view WithoutByteOrderMark(std::string_view text) {
  constexpr std::string_view kMark = "\xEF\xBB\xBF";
  return text.starts_with(kMark) ? text.substr(kMark.size()) : text;
}

std::string Quoted(std::string_view name) { return std::string("'").append(name).append("'"); }

std::string Counted(size_t count, std::string_view noun) {
  return std::to_string(count).append(" ").append(noun).append(count == 1 ? "" : "s");
}

}  // namespace refsynth::spec
