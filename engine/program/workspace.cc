#include "engine/program/workspace.h"

#include <algorithm>

#include "absl/container/flat_hash_map.h"
#include "engine/program/parallel.h"
#include "engine/term/aterm.h"
#include "engine/term/profile.h"
#include "engine/text/words.h"

namespace refsynth {
namespace {

// Below this, starting a thread costs more than it saves.
constexpr size_t kMinParallelBytes = size_t{64} << 10;

// A smaller file is parsed whole even while it sleeps, which costs little and shows all its faults.
constexpr size_t kMinOutlineBytes = 2048;
// To search the texts for more names than this takes as long as to parse them.
constexpr size_t kMaxSearchedNames = 64;

bool IsFaultOfFile(ErrorKind kind) {
  return kind == ErrorKind::kSyntax || kind == ErrorKind::kBadTerm ||
         kind == ErrorKind::kWrongSort || kind == ErrorKind::kBadInput ||
         kind == ErrorKind::kNestingLimit;
}

void CheckModules(const Program& program) {
  const auto check = [&](uint32_t module, const std::string& user) {
    if (module < std::max<size_t>(program.modules.size(), 1)) return;
    throw Error(ErrorKind::kBadInput, "`" + user + "` names module " + std::to_string(module) +
                                          ", but there are " +
                                          std::to_string(program.modules.size()));
  };
  for (const SourceFile& file : program.files) check(file.module, file.name);
  for (const Module& module : program.modules) {
    for (const uint32_t dependency : module.dependencies) check(dependency, module.name);
  }
}

}  // namespace

std::optional<Span> Forward(const Revisions& revisions, Span token) {
  const auto revision = revisions.find(token.file);
  if (revision == revisions.end()) return token;
  const std::optional<Range> range = revision->second.Forward(token.range());
  if (!range) return std::nullopt;
  return Span{token.file, range->start, range->end};
}

Workspace::Workspace(const Language& language, const Program& program, Budget& budget,
                     Progress progress)
    : Workspace(language.parts(), program, budget, std::move(progress)) {}

Workspace::Workspace(const Language::Parts& language, const Program& program, Budget& budget,
                     Progress progress)
    : language_(language), program_(program), budget_(budget), progress_(std::move(progress)) {
  if (language_.entry_points.program && program.files.size() != 1) {
    throw Error(ErrorKind::kBadInput,
                "this spec takes exactly one file, not " + std::to_string(program.files.size()));
  }
  CheckModules(program);
  files_.reserve(program.files.size());
  for (const SourceFile& file : program.files) {
    budget.Poll();
    const Span start{size(), 0, 0};
    if (!file.is_aterm && language_.front_end == nullptr) {
      throw Error(ErrorKind::kBadInput,
                  "this spec has no front end, so it takes only terms (.aterm files)", start);
    }
    try {
      files_.push_back({DecodedText(file.bytes, file.encoding)});
    } catch (const Error& error) {
      throw Error(error.kind(), error.what(), start);
    }
  }
}

void Workspace::Report(std::string_view phase, uint64_t done, uint64_t total) const {
  if (progress_) progress_(phase, done, total);
}

void Workspace::Parse() {
  const std::vector<Error> errors = TryParse();
  if (!errors.empty()) throw Error(errors.front());
  std::optional<Error> first;
  for (uint32_t file = 0; file < size(); ++file) {
    if (IsReadOnly(file)) continue;
    if (!WhyLeftOut(file)) return;
    if (!first) first = WhyLeftOut(file);
  }
  if (first) throw Error(*first);
}

std::vector<Error> Workspace::TryParse() {
  const PhaseTimer timer(budget_, Phase::kParse);
  std::vector<uint32_t> stale;
  size_t bytes = 0;
  for (uint32_t file = 0; file < size(); ++file) {
    if (files_[file].syntax != nullptr) continue;
    stale.push_back(file);
    bytes += text(file).size();
  }
  std::vector<std::optional<Error>> faults(stale.size());
  const auto parse = [&](size_t index) { faults[index] = TryParseFile(stale[index]); };
  ForEachInParallel(stale.size(), bytes < kMinParallelBytes ? 1 : budget_.limits().threads, budget_,
                    parse, [&](size_t started) { Report("parse", started, stale.size()); });
  std::vector<Error> errors;
  for (const std::optional<Error>& fault : faults) {
    if (fault) errors.push_back(*fault);
  }
  return errors;
}

std::optional<Error> Workspace::TryParseFile(uint32_t file) {
  try {
    ParseFile(file);
    return std::nullopt;
  } catch (const Error& error) {
    if (!IsFaultOfFile(error.kind())) throw;
    const Span span = error.span().value_or(Span{});
    const bool is_syntax = error.kind() == ErrorKind::kSyntax;
    std::string message = error.what();
    if (is_syntax && IsEncodingGuessed(file)) {
      message += " (the file is not UTF-8 and was read as Latin-1, so it may need --encoding)";
    }
    Error fault(error.kind(), message, ToFile({file, span.start, span.end}));
    if (!is_syntax || !program_.files[file].is_optional || files_[file].revised) return fault;
    files_[file].left_out = std::move(fault);
    files_[file].syntax = std::make_shared<Syntax>(language_, budget_);
    return std::nullopt;
  }
}

bool Workspace::IsEncodingGuessed(uint32_t file) const {
  return files_[file].decoded.encoding() == Encoding::kLatin1 &&
         program_.files[file].encoding.empty();
}

void Workspace::ParseFile(uint32_t file) {
  budget_.Poll();
  const SourceFile& source = program_.files[file];
  File& state = files_[file];
  std::optional<Tree> tree;
  if (source.is_aterm) {
    tree = ParseATerm(text(file), budget_);
  } else if (state.is_asleep && text(file).size() >= kMinOutlineBytes) {
    tree = language_.front_end->ParseOutline(source.settings, text(file), budget_);
  }
  state.is_outline = tree && !source.is_aterm;
  if (!tree) tree = language_.front_end->ParseWith(source.settings, text(file), budget_);
  tree->Compact();
  state.syntax = std::make_shared<Syntax>(std::move(*tree), state.placeholders, language_, budget_);
}

void Workspace::Parse(uint32_t file) {
  Wake(file);
  const PhaseTimer timer(budget_, Phase::kParse);
  if (files_[file].syntax != nullptr) return;
  if (const std::optional<Error> fault = TryParseFile(file)) throw Error(*fault);
}

void Workspace::ShareTrees(const Workspace& other) {
  absl::flat_hash_map<std::string_view, uint32_t> by_name;
  for (uint32_t file = 0; file < other.size(); ++file) {
    by_name.emplace(other.program_.files[file].name, file);
  }
  for (uint32_t file = 0; file < size(); ++file) {
    budget_.Poll();
    const SourceFile& own = program_.files[file];
    const auto found = by_name.find(own.name);
    if (found == by_name.end() || files_[file].syntax != nullptr) continue;
    const SourceFile& source = other.program_.files[found->second];
    const File& state = other.files_[found->second];
    if (state.left_out || (state.is_outline && !IsAsleep(file)) ||
        own.is_aterm != source.is_aterm || own.settings != source.settings ||
        text(file) != other.text(found->second)) {
      continue;
    }
    files_[file].syntax = state.syntax;
    files_[file].is_outline = state.is_outline;
  }
}

void Workspace::PutAllToSleep() {
  for (File& file : files_) file.is_asleep = true;
}

void Workspace::Wake(uint32_t file) {
  files_[file].is_asleep = false;
  if (std::exchange(files_[file].is_outline, false)) files_[file].syntax = nullptr;
}

void Workspace::WakeAll() {
  for (uint32_t file = 0; file < size(); ++file) Wake(file);
}

void Workspace::Wake(const Spellings& names) {
  if (names.size() > kMaxSearchedNames || language_.SpellsAny(names)) return WakeAll();
  for (uint32_t file = 0; file < size(); ++file) {
    budget_.Poll();
    const auto is_spelled = [&](const std::string& name) { return HasWord(text(file), name); };
    if (IsAsleep(file) &&
        (program_.files[file].is_aterm || std::ranges::any_of(names, is_spelled))) {
      Wake(file);
    }
  }
}

const std::string& Workspace::text(uint32_t file) const {
  const std::optional<std::string>& revised = files_[file].revised;
  return revised ? *revised : files_[file].decoded.text();
}

Span Workspace::SpanOf(Site site) const {
  const Range range = tree(site.file)[site.node].range;
  return {site.file, range.start, range.end};
}

std::optional<Site> Workspace::FindName(Span span) const {
  const std::optional<NodeId> name = syntax(span.file).NameEnding(span.range());
  if (!name) return std::nullopt;
  return Site{span.file, *name};
}

std::string Workspace::Spell(uint32_t file, std::string_view name) const {
  return program_.files[file].is_aterm ? QuoteATerm(name) : std::string(name);
}

bool Workspace::CanEncode(uint32_t file, std::string_view text) const {
  return files_[file].decoded.Encode(text).has_value();
}

std::string Workspace::Print(uint32_t file, const Tree& tree) const {
  if (program_.files[file].is_aterm) return PrintATerm(tree, tree.root());
  if (!tree[tree.root()].is_compound()) return std::string(tree.Text(tree.root()));
  return language_.front_end->Print(tree, tree.root());
}

Revisions Workspace::Apply(Changes changes) {
  Revisions revisions;
  for (auto& [index, replacements] : changes) {
    File& file = files_[index];
    const Revision& revision = revisions[index] = Revision(std::move(replacements));
    std::string revised = revision.ApplyTo(text(index));
    file.revision = file.revision.Then(revision, revised);
    file.revised = std::move(revised);
    file.placeholders.clear();
    file.syntax = nullptr;
    Wake(index);
  }
  return revisions;
}

Span Workspace::FromFile(Span span) const {
  if (span.file >= size() || span.start > span.end ||
      span.end > program_.files[span.file].bytes.size()) {
    throw Error(ErrorKind::kBadLock, "bytes " + std::to_string(span.start) + " to " +
                                         std::to_string(span.end) + " of file " +
                                         std::to_string(span.file) + " are outside the program");
  }
  const DecodedText& decoded = files_[span.file].decoded;
  return {span.file, decoded.ToText(span.start), decoded.ToText(span.end)};
}

Span Workspace::ToFile(Span span) const {
  const DecodedText& decoded = files_[span.file].decoded;
  span = BeforeEdits(span);
  return {span.file, decoded.ToFile(span.start), decoded.ToFile(span.end)};
}

std::optional<Span> Workspace::AfterEdits(Span token) const {
  const std::optional<Range> range = files_[token.file].revision.Forward(token.range());
  return range ? std::optional(Span{token.file, range->start, range->end}) : std::nullopt;
}

Span Workspace::BeforeEdits(Span span) const {
  if (!files_[span.file].revised) return span;
  const Range range = files_[span.file].revision.Backward(span.range());
  return {span.file, range.start, range.end};
}

std::string Workspace::Describe(Span span) const {
  const File& file = files_[span.file];
  if (!file.lines) file.lines.emplace(file.decoded.text());
  const uint32_t offset = file.revision.Backward(span.range()).start;
  return file.lines->Locate(offset).In(program_.files[span.file].name);
}

std::vector<Edit> Workspace::Edits() const {
  std::vector<Edit> edits;
  for (uint32_t index = 0; index < size(); ++index) {
    const DecodedText& decoded = files_[index].decoded;
    for (const auto& [range, replacement] : files_[index].revision.replacements()) {
      if (decoded.text().compare(range.start, range.end - range.start, replacement) == 0) continue;
      std::optional<std::string> bytes = decoded.Encode(replacement);
      if (!bytes) throw Error(ErrorKind::kInternal, "an edit does not fit its file's encoding");
      edits.push_back(
          {{index, decoded.ToFile(range.start), decoded.ToFile(range.end)}, std::move(*bytes)});
    }
  }
  return edits;
}

}  // namespace refsynth
