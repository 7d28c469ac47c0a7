#include "service/convert/outcome.h"

#include <algorithm>

#include "service/convert/text.h"

namespace refsynth::service {
namespace {

void WriteRemarks(const NotedOutcome& result, const Input& input, const OutcomePart& part,
                  const ItemAdded& added) {
  for (const Refusal& refusal : result.outcome.refusals) {
    v1::Refusal& out = *part().add_refusals();
    input.Write(refusal, out);
    added(out);
  }
  for (const std::string& name : result.old_names) {
    part().add_old_names(ValidUtf8(name));
  }
  for (const Missing& item : result.trusted) {
    v1::Missing& out = *part().add_trusted();
    input.Write(item, out);
    added(out);
  }
  for (const Diagnostic& note : result.notes) {
    v1::Diagnostic& out = *part().add_notes();
    input.Write(note, out);
    added(out);
  }
}

}  // namespace

void WriteOutcome(const NotedOutcome& result, const Input& input, const Budget& budget,
                  const OutcomePart& part, const ItemAdded& added) {
  const Outcome& outcome = result.outcome;
  for (auto first = outcome.edits.begin(); first != outcome.edits.end();) {
    const auto last = std::find_if(first, outcome.edits.end(), [&](const Edit& edit) {
      return edit.span.file != first->span.file;
    });
    for (const v1::Edit& edit : input.Convert({first, last}, budget)) {
      added(*part().add_edits() = edit);
    }
    first = last;
  }
  for (const FileMove& move : outcome.moves) {
    v1::FileMove& out = *part().add_moves();
    out.set_file(move.file);
    out.set_new_name(input.NewFileName(move.new_name, move.file));
    added(out);
  }
  for (const auto& [name, bytes] : result.new_files) {
    v1::NewFile& out = *part().add_new_files();
    out.set_name(input.NewFileName(name, std::nullopt));
    out.set_source(bytes);
    added(out);
  }
  for (const uint32_t file : result.deleted_files) {
    part().add_deleted_files(file);
  }
  for (const auto& [from, to, is_package] : result.renamed) {
    v1::QualifiedRenaming& out = *part().add_renamed();
    out.set_old_name(ValidUtf8(from));
    out.set_new_name(ValidUtf8(to));
    out.set_is_package(is_package);
    added(out);
  }
  WriteRemarks(result, input, part, added);
}

}  // namespace refsynth::service
