#include "tests/engine/support/term_language.h"

#include <map>
#include <stdexcept>

#include "engine/refactor/rename.h"
#include "engine/refactor/unlock.h"
#include "engine/spec/compile.h"

namespace refsynth {
namespace {

// So that a search which fails to end fails its test.
constexpr Limits kTestLimits{.steps = 50'000'000};

}  // namespace

std::shared_ptr<const spec::Spec> CompileSpec(const std::string& file, const std::string& text) {
  const spec::Compilation compilation =
      spec::CompileText({file, text}, [](const std::string&) { return std::nullopt; });
  if (compilation.spec == nullptr) throw std::runtime_error(Format(compilation.problems.at(0)));
  return compilation.spec;
}

TermLanguage::TermLanguage(const std::string& rules, const Manifest& manifest,
                           std::shared_ptr<const Library> library)
    : language_(CompileSpec("test.stx", "module test\n" + rules), manifest, nullptr),
      library_(std::move(library)) {}

Program TermLanguage::Parse(const std::string& marked, std::vector<Reference>* locks) const {
  std::string text;
  std::map<std::string, Span> declarations;
  std::vector<std::pair<Span, std::string>> uses;
  for (size_t at = 0; at < marked.size();) {
    const bool declares = marked.compare(at, 3, "[[@") == 0;
    if (!declares && marked.compare(at, 4, "[[->") != 0) {
      if (marked[at] != '^') text += marked[at];
      ++at;
      continue;
    }
    const size_t id = at + (declares ? 3 : 4);
    at = marked.find("]]", id) + 2;
    const size_t start = text.ends_with('"') ? text.rfind('"', text.size() - 2) : text.size();
    const Span span{0, static_cast<uint32_t>(start), static_cast<uint32_t>(text.size())};
    if (declares) {
      declarations[marked.substr(id, at - 2 - id)] = span;
    } else {
      uses.emplace_back(span, marked.substr(id, at - 2 - id));
    }
  }
  for (size_t index = 0; locks != nullptr && index < uses.size(); ++index) {
    const auto& [span, id] = uses[index];
    locks->push_back({span, declarations.contains(id) ? Target{declarations[id]} : Target{{}, id}});
  }
  return {{{"test.aterm", text, true}}, library_};
}

CheckResult TermLanguage::Check(const std::string& program, uint64_t* steps) const {
  Budget budget(kTestLimits);
  CheckResult result = refsynth::Check(language_, Parse(program), {}, budget);
  if (steps != nullptr) *steps = budget.steps();
  return result;
}

Streams TermLanguage::Synthesize(const std::string& marked, const SynthesisOptions& options) const {
  std::vector<Reference> locks;
  const Program program = Parse(marked, &locks);
  Budget budget(kTestLimits);
  Synthesis synthesis(language_, program, locks, options, budget);
  Streams streams;
  streams.candidates.resize(locks.size());
  streams.ends.resize(locks.size());
  while (!synthesis.done()) {
    for (const SynthesisEvent& event : synthesis.Advance()) {
      if (const auto* candidate = std::get_if<Candidate>(&event)) {
        streams.candidates[candidate->lock].push_back(candidate->text);
        streams.all.push_back(*candidate);
      } else if (const auto* end = std::get_if<LockEnd>(&event)) {
        streams.ends[end->lock] = *end;
      } else {
        streams.errors.push_back(std::get<Diagnostic>(event));
      }
    }
  }
  streams.steps = budget.steps();
  return streams;
}

Outcome TermLanguage::Unlock(const std::string& marked) const {
  std::vector<Reference> locks;
  const Program program = Parse(marked, &locks);
  Budget budget(kTestLimits);
  return refsynth::Unlock(language_, program, locks, budget);
}

Outcome TermLanguage::Rename(const std::string& marked,
                             const std::vector<std::string>& new_names) const {
  std::vector<Renaming> renamings;
  size_t at = 0;
  for (const std::string& name : new_names) {
    at = marked.find('^', at) + 1;
    renamings.push_back({0, static_cast<uint32_t>(at - renamings.size()), name});
  }
  Budget budget(kTestLimits);
  return refsynth::Rename(language_, Parse(marked), renamings, budget);
}

std::string TermLanguage::Edited(const std::string& marked, const Outcome& outcome) const {
  if (!outcome.refusals.empty()) return "refused: " + outcome.refusals[0].message;
  std::string text = Parse(marked).files[0].bytes;
  for (auto edit = outcome.edits.rbegin(); edit != outcome.edits.rend(); ++edit) {
    text.replace(edit->span.start, edit->span.end - edit->span.start, edit->bytes);
  }
  return text;
}

std::string Repeat(const std::string& text, size_t times) {
  std::string repeated;
  for (size_t count = 0; count < times; ++count) repeated += text;
  return repeated;
}

}  // namespace refsynth
