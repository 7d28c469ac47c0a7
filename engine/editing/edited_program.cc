#include "engine/editing/edited_program.h"

#include <algorithm>
#include <utility>

namespace refsynth {
namespace {

bool Holds(Span outer, Span inner) {
  return outer.file == inner.file && outer.range().Contains(inner.range());
}

Span Shifted(Span span, Span from, Span to) {
  return {to.file, span.start - from.start + to.start, span.end - from.start + to.start};
}

}  // namespace

EditedProgram::EditedProgram(const Workspace& before, const Plan& plan)
    : before_(before), plan_(plan), program_(before.program()) {
  if (plan.library != nullptr) program_.library = plan.library;
  AddNewFiles();
  for (const auto& [file, name] : plan.new_names) program_.files.at(file).name = name;
  std::map<uint32_t, std::vector<const Splice*>> by_file;
  for (uint32_t file = before.size(); file < program_.files.size(); ++file) by_file[file];
  for (const Splice& splice : plan.splices) by_file[splice.replaced.file].push_back(&splice);
  for (auto& [file, splices] : by_file) ApplySplices(file, std::move(splices));
}

void EditedProgram::AddNewFiles() {
  for (const auto& [name, like] : plan_.new_files) {
    const SourceFile& model = before_.program().files.at(like);
    program_.files.push_back({.name = name, .module = model.module, .settings = model.settings});
  }
}

const std::string& EditedProgram::OldText(uint32_t file) const {
  static const std::string none;
  return file < before_.size() ? before_.text(file) : none;
}

uint32_t EditedProgram::OriginOf(uint32_t file) const {
  return file < before_.size() ? file : plan_.new_files[file - before_.size()].like;
}

void EditedProgram::ApplySplices(uint32_t file, std::vector<const Splice*> splices) {
  std::ranges::stable_sort(splices, {}, &Splice::replaced);
  std::vector<Replacement> replacements;
  uint32_t shift = 0;
  for (const Splice* splice : splices) {
    before_.budget().Step();
    std::string text;
    for (const PlanPiece& piece : splice->pieces) {
      const auto start = static_cast<uint32_t>(splice->replaced.start + shift + text.size());
      const Span from = piece.carried.value_or(Span{});
      text += piece.carried ? before_.text(from.file).substr(from.start, from.end - from.start)
                            : piece.text;
      const Span to{file, start,
                    static_cast<uint32_t>(splice->replaced.start + shift + text.size())};
      if (piece.carried) {
        carried_.push_back({from, to});
        carried_from_.insert(from.file);
      }
      if (piece.target.known() || piece.is_unchecked) written_.push_back({to, &piece});
    }
    shift += text.size() - (splice->replaced.end - splice->replaced.start);
    replacements.push_back({splice->replaced.range(), std::move(text)});
  }
  const Revision& revision = revisions_[file] = Revision(std::move(replacements));
  SourceFile& edited = program_.files.at(file);
  edited.bytes = revision.ApplyTo(OldText(file));
  edited.encoding.clear();
  edited.is_optional = false;
}

std::vector<Span> EditedProgram::Forward(Span token) const {
  if (!revisions_.contains(token.file) && !carried_from_.contains(token.file)) return {token};
  std::vector<Span> places;
  const std::optional<Span> stayed = refsynth::Forward(revisions_, token);
  for (const auto& [from, to] : carried_) {
    if (Holds(from, token)) places.push_back(Shifted(token, from, to));
  }
  // A token that is replaced by more than itself is found through the piece that carries it.
  const auto is_within = [&](Span place) { return Holds(*stayed, place); };
  if (stayed && !stayed->range().empty() && std::ranges::none_of(places, is_within)) {
    places.insert(places.begin(), *stayed);
  }
  return places;
}

Span EditedProgram::Backward(Span span) const {
  const auto revision = revisions_.find(span.file);
  if (revision == revisions_.end()) return span;
  for (const auto& [from, to] : carried_) {
    if (Holds(to, span)) return before_.ToFile(Shifted(span, to, from));
  }
  if (span.file >= before_.size()) return {OriginOf(span.file), 0, 0};
  const Range range = revision->second.Backward(span.range());
  return before_.ToFile({span.file, range.start, range.end});
}

void EditedProgram::MapPlacesBack(NotedOutcome& result) const {
  const auto map = [this](std::optional<Span>& span) {
    if (span) span = Backward(*span);
  };
  for (Refusal& refusal : result.outcome.refusals) {
    map(refusal.reference);
    map(refusal.target.name);
    map(refusal.culprit.name);
    refusal.lock.reset();
  }
  for (Diagnostic& note : result.notes) map(note.span);
  for (Missing& missing : result.trusted) missing.span = Backward(missing.span);
}

void EditedProgram::ComposeFile(uint32_t file, std::vector<Replacement> repairs,
                                NotedOutcome& result) const {
  const Revision repair(std::move(repairs));
  const std::string text = repair.ApplyTo(program_.files[file].bytes);
  const uint32_t origin = OriginOf(file);
  const auto encode = [&](const std::string& piece) {
    const std::optional<std::string> bytes = before_.Encode(origin, piece);
    if (!bytes) {
      result.outcome.refusals.push_back(
          {Refusal::Reason::kIllegalName, "the new text cannot be written in the encoding of " +
                                              program_.files[file].name +
                                              "; convert the file to UTF-8"});
    }
    return bytes.value_or("");
  };
  if (file >= before_.size()) {
    const uint32_t mark_size = before_.ToFile({origin, 0, 0}).start;
    result.new_files.push_back(
        {program_.files[file].name,
         before_.program().files[origin].bytes.substr(0, mark_size) + encode(text)});
    return;
  }
  const Revision whole = revisions_.at(file).Then(repair, text);
  for (const auto& [range, replacement] : whole.replacements()) {
    if (OldText(file).compare(range.start, range.end - range.start, replacement) == 0) continue;
    result.outcome.edits.push_back(
        {before_.ToFile({file, range.start, range.end}), encode(replacement)});
  }
}

NotedOutcome EditedProgram::Compose(NotedOutcome repair) const {
  MapPlacesBack(repair);
  Outcome& outcome = repair.outcome;
  if (!outcome.refusals.empty()) return repair;
  Changes repairs;
  for (Edit& edit : std::exchange(outcome.edits, {})) {
    if (revisions_.contains(edit.span.file)) {
      repairs[edit.span.file].push_back({edit.span.range(), std::move(edit.bytes)});
    } else {
      outcome.edits.push_back(std::move(edit));
    }
  }
  for (const auto& [file, revision] : revisions_) {
    if (!plan_.deleted_files.contains(file)) ComposeFile(file, std::move(repairs[file]), repair);
  }
  if (!outcome.refusals.empty()) return {.outcome = {.refusals = std::move(outcome.refusals)}};
  std::ranges::stable_sort(outcome.edits, {}, &Edit::span);
  std::map<uint32_t, std::string> names = plan_.new_names;
  for (FileMove& move : std::exchange(outcome.moves, {}))
    names[move.file] = std::move(move.new_name);
  for (auto& [file, name] : names) {
    if (file >= before_.size()) {
      repair.new_files[file - before_.size()].name = std::move(name);
    } else if (name != before_.program().files[file].name && !plan_.deleted_files.contains(file)) {
      outcome.moves.push_back({file, std::move(name)});
    }
  }
  repair.deleted_files.assign(plan_.deleted_files.begin(), plan_.deleted_files.end());
  return repair;
}

}  // namespace refsynth
