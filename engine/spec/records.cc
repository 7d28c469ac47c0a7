#include "engine/spec/records.h"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace refsynth::spec {
namespace {

using SyntaxKind = syntax::Term::Kind;

class FieldSorter {
 public:
  FieldSorter(const Signature::Operator& record, const Signature& signature, Sources& sources)
      : record_(record),
        fields_(record.record->fields),
        signature_(signature),
        sources_(sources),
        values_(fields_.size()),
        is_path_(fields_.size()) {}

  void Run(syntax::Term& term) {
    is_partial_ = !term.arguments.empty() && term.arguments.back().kind == SyntaxKind::kOthers;
    if (is_partial_) term.arguments.pop_back();
    for (syntax::Term& argument : std::exchange(term.arguments, {})) Place(std::move(argument));
    for (size_t index = 0; index < fields_.size(); ++index) {
      if (!values_[index] && !is_partial_) {
        Fail(term.name.at, "has no value for the field " + Quoted(fields_[index].text) +
                               "; give one, or end the arguments with '..'");
      }
      if (is_path_[index]) values_[index]->arguments.push_back({.kind = SyntaxKind::kOthers});
      term.arguments.push_back(std::move(values_[index]).value_or(syntax::Term{.name = term.name}));
    }
  }

 private:
  void Place(syntax::Term argument) {
    const syntax::Name name = argument.name;
    const bool is_path = argument.kind == SyntaxKind::kFieldPath;
    if (!is_path && argument.kind != SyntaxKind::kField && argument.kind != SyntaxKind::kVariable) {
      return Fail(name.at, "takes its arguments by name, as in 'FIELD = ...'");
    }
    const size_t index =
        std::ranges::find(fields_, name.text, &syntax::Name::text) - fields_.begin();
    if (index == fields_.size()) return Fail(name.at, "has no field " + Quoted(name.text));
    if (values_[index] && !(is_path && is_path_[index])) {
      return Fail(name.at, "is given the field " + Quoted(name.text) + " twice");
    }
    if (is_path) return PlaceInside(index, std::move(argument));
    values_[index] =
        std::move(argument.kind == SyntaxKind::kField ? argument.arguments[0] : argument);
  }

  // All paths through one field become one partial record, which is put in order in its turn.
  void PlaceInside(size_t index, syntax::Term path) {
    const Signature::Operator* inner = signature_.FindRecordOf(record_.arguments[index]);
    if (inner == nullptr) {
      return Fail(path.name.at, "has no path through " + Quoted(path.name.text) +
                                    ": its sort does not have exactly one record");
    }
    if (!is_partial_) return Fail(path.name.at, "needs '..' for what this path leaves out");
    if (!values_[index]) {
      values_[index] = {.kind = SyntaxKind::kConstructor,
                        .name = {inner->record->name.text, path.name.at}};
    }
    is_path_[index] = true;
    values_[index]->arguments.push_back(std::move(path.arguments[0]));
  }

  // One fault in a term usually causes the others.
  void Fail(Position at, const std::string& what) {
    if (std::exchange(has_failed_, true)) return;
    sources_.AddError(at, "the record " + Quoted(record_.record->name.text) + " " + what);
  }

  const Signature::Operator& record_;
  const std::vector<syntax::Name>& fields_;
  const Signature& signature_;
  Sources& sources_;
  std::vector<std::optional<syntax::Term>> values_;
  std::vector<bool> is_path_;
  bool is_partial_ = false;
  bool has_failed_ = false;
};

}  // namespace

void PutFieldsInOrder(syntax::Term& term, const Signature::Operator& record,
                      const Signature& signature, Sources& sources) {
  FieldSorter(record, signature, sources).Run(term);
}

}  // namespace refsynth::spec
