#include "tests/languages/support/tested_language.h"

#include <algorithm>
#include <cctype>
#include <map>
#include <stdexcept>
#include <utility>

#include "engine/refactor/check.h"
#include "engine/refactor/rename.h"
#include "engine/refactor/unlock.h"
#include "service/packs/pack.h"

namespace refsynth {
namespace {

constexpr std::string_view kFileHeader = "--- ";

std::vector<SourceFile> SplitFiles(std::string_view text, const std::string& default_name) {
  std::vector<SourceFile> files;
  if (!text.starts_with(kFileHeader)) files.push_back({default_name});
  while (!text.empty()) {
    const std::string_view line = text.substr(0, std::min(text.find('\n'), text.size() - 1) + 1);
    text.remove_prefix(line.size());
    if (line.starts_with(kFileHeader)) {
      const std::string_view name = line.substr(kFileHeader.size());
      files.push_back({std::string(name.substr(0, name.find('\n')))});
    } else {
      files.back().bytes += line;
    }
  }
  return files;
}

// The name that the file's text ends in so far; it may be empty.
Span LastName(uint32_t file, const std::string& text) {
  const auto before = std::find_if(text.rbegin(), text.rend(), [](unsigned char byte) {
    return byte < 0x80 && std::isalnum(byte) == 0 && byte != '_' && byte != '$';
  });
  return {file, static_cast<uint32_t>(text.rend() - before), static_cast<uint32_t>(text.size())};
}

std::string ReasonName(Refusal::Reason reason) {
  switch (reason) {
    case Refusal::Reason::kCaptured:
      return "captured";
    case Refusal::Reason::kUnreachable:
      return "unreachable";
    case Refusal::Reason::kDuplicate:
      return "duplicate";
    case Refusal::Reason::kIllegalName:
      return "illegal name";
    case Refusal::Reason::kOverloadChanged:
      return "overload changed";
    case Refusal::Reason::kOverrideChanged:
      return "override changed";
    case Refusal::Reason::kLibrary:
      return "library";
    case Refusal::Reason::kUnknownReference:
      return "unknown reference";
    case Refusal::Reason::kNewError:
      return "new error";
    case Refusal::Reason::kFileExists:
      return "file exists";
  }
  return "?";
}

}  // namespace

const TestedLanguage& TestedLanguage::Get(const std::string& name) {
  static auto* const languages = new std::map<std::string, TestedLanguage>;
  if (!languages->contains(name)) languages->emplace(name, TestedLanguage(name));
  return languages->at(name);
}

TestedLanguage::TestedLanguage(const std::string& name) {
  const service::Pack pack = service::ReadBuiltinPack(name);
  language_ = service::CompilePack(pack);
  const languages::Plugin& plugin = pack.front_end->plugin;
  front_end_ = plugin.front_end;
  if (plugin.open_library) library_ = plugin.open_library({}, Budget());
  default_file_ = "program" + pack.file_endings.at(0);
}

MarkedProgram TestedLanguage::Unmark(std::string_view marked) const {
  MarkedProgram result{{SplitFiles(marked, default_file_), library_}};
  std::map<std::string, Span> declarations;
  for (uint32_t file = 0; file < result.program.files.size(); ++file) {
    std::string& plain = result.program.files[file].bytes;
    const std::string text = std::exchange(plain, {});
    for (size_t at = 0; at < text.size();) {
      const bool declares = text.compare(at, 3, "[[@") == 0;
      if (!declares && text.compare(at, 4, "[[->") != 0) {
        plain += text[at++];
        continue;
      }
      const size_t start = at + (declares ? 3 : 4);
      const size_t end = text.find("]]", start);
      if (end == std::string::npos) throw std::invalid_argument("a marker is not closed");
      const std::string id = text.substr(start, end - start);
      if (declares) {
        declarations[id] = LastName(file, plain);
      } else {
        result.locks.push_back({LastName(file, plain), {.symbol = id}});
      }
      at = end + 2;
    }
  }
  for (Reference& lock : result.locks) {
    const auto found = declarations.find(lock.target.symbol);
    if (found != declarations.end()) lock.target = {.name = found->second};
  }
  return result;
}

std::vector<std::string> TestedLanguage::Errors(std::string_view source) const {
  return Messages(source, spec::Severity::kError);
}

std::vector<std::string> TestedLanguage::Warnings(std::string_view source) const {
  return Messages(source, spec::Severity::kWarning);
}

std::vector<std::string> TestedLanguage::Messages(std::string_view source,
                                                  spec::Severity severity) const {
  const Program program = Unmark(source).program;
  Budget budget;
  std::vector<std::string> messages;
  for (const Diagnostic& diagnostic : Check(*language_, program, {}, budget).diagnostics) {
    if (diagnostic.severity != severity) continue;
    const Span span = diagnostic.span.value_or(Span{});
    messages.push_back(program.files[span.file].bytes.substr(span.start, span.end - span.start) +
                       ": " + diagnostic.message);
  }
  return messages;
}

std::string TestedLanguage::Lock(std::string_view source) const {
  const Program program = Unmark(source).program;
  Budget budget;
  Outcome outcome;
  const auto mark = [&outcome](Span name, const std::string& marker) {
    outcome.edits.push_back({{name.file, name.end, name.end}, "[[" + marker + "]]"});
  };
  std::map<Span, std::string> ids;
  for (const Reference& reference : refsynth::Lock(*language_, program, budget).references) {
    if (reference.is_override()) continue;
    const Target& target = reference.target;
    if (!target.name) {
      mark(reference.name, "->" + (target.known() ? target.symbol : "?"));
      continue;
    }
    const auto [entry, is_new] = ids.emplace(*target.name, std::to_string(ids.size() + 1));
    if (is_new) mark(*target.name, "@" + entry->second);
    mark(reference.name, "->" + entry->second);
  }
  std::ranges::stable_sort(outcome.edits, {}, &Edit::span);
  return Render(program, outcome);
}

std::vector<std::vector<std::string>> TestedLanguage::Candidates(
    std::string_view marked, const SynthesisOptions& options) const {
  const auto [program, locks] = Unmark(marked);
  Budget budget;
  std::vector<std::vector<std::string>> texts(locks.size());
  Synthesis synthesis(*language_, program, locks, options, budget);
  while (!synthesis.done()) {
    for (const SynthesisEvent& event : synthesis.Advance()) {
      if (const auto* found = std::get_if<Candidate>(&event)) {
        texts[found->lock].push_back(found->text);
      }
    }
  }
  return texts;
}

std::string TestedLanguage::Unlock(std::string_view marked) const {
  const auto [program, locks] = Unmark(marked);
  Budget budget;
  return Render(program, refsynth::Unlock(*language_, program, locks, budget));
}

std::string TestedLanguage::Rename(std::string_view marked, const std::string& new_name) const {
  Program program = Unmark(marked).program;
  for (uint32_t file = 0; file < program.files.size(); ++file) {
    const size_t caret = program.files[file].bytes.find('^');
    if (caret == std::string::npos) continue;
    program.files[file].bytes.erase(caret, 1);
    Budget budget;
    const Renaming renaming{file, static_cast<uint32_t>(caret), new_name};
    return Render(program, refsynth::Rename(*language_, program, {renaming}, budget));
  }
  throw std::invalid_argument("the program has no ^");
}

std::string Render(const Program& program, const Outcome& outcome) {
  if (!outcome.refusals.empty()) return "refused: " + ReasonName(outcome.refusals[0].reason);
  std::vector<SourceFile> files = program.files;
  for (size_t index = outcome.edits.size(); index-- > 0;) {
    const auto& [span, bytes] = outcome.edits[index];
    files[span.file].bytes.replace(span.start, span.end - span.start, bytes);
  }
  for (const FileMove& move : outcome.moves) files[move.file].name = move.new_name;
  if (files.size() == 1 && outcome.moves.empty()) return files[0].bytes;
  std::string text;
  for (const SourceFile& file : files) {
    text.append(kFileHeader).append(file.name).append("\n").append(file.bytes);
  }
  return text;
}

}  // namespace refsynth
