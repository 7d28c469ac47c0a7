#include "service/convert/versions.h"

#include <map>

#include "service/convert/file_names.h"
#include "service/convert/text.h"
#include "service/failure.h"

namespace refsynth::service {

void CompleteEarlier(const Program& later, v1::Program& earlier, Budget& budget) {
  std::map<std::string_view, const SourceFile*> by_name;
  for (const SourceFile& file : later.files) by_name[file.name] = &file;
  for (v1::File& file : *earlier.mutable_files()) {
    budget.Poll();
    file.set_optional(true);
    if (!file.has_same()) continue;
    const auto found = by_name.find(WithSlashes(file.name()));
    if (found == by_name.end()) {
      throw Failure(
          v1::ERROR_KIND_BAD_INPUT,
          "the earlier `" + file.name() + "` is marked `same`, but the program has no such file");
    }
    const SourceFile& source = *found->second;
    *(source.is_aterm ? file.mutable_aterm() : file.mutable_source()) = source.bytes;
    file.set_module(source.module);
    file.set_encoding(source.encoding);
    file.set_settings(source.settings);
  }
}

void WriteFinding(const Finding& finding, const Input& later, const Input& earlier,
                  v1::Finding& out) {
  constexpr size_t kTextBytes = 16384;
  static_assert(static_cast<int>(Finding::Kind::kNewError) + 1 == v1::FINDING_KIND_NEW_ERROR);
  out.set_kind(static_cast<v1::FindingKind>(static_cast<int>(finding.kind) + 1));
  out.set_message(Abbreviate(finding.message, kTextBytes));
  later.Write(finding.place, *out.mutable_place());
  if (finding.meant.known()) later.Write(finding.meant, *out.mutable_meant());
  if (finding.means.known()) later.Write(finding.means, *out.mutable_means());
  later.Write(finding.edit, *out.mutable_edit());
  out.set_cause(Abbreviate(finding.cause, kTextBytes));
  out.set_earlier(finding.earlier);
  if (finding.deleted) earlier.Write(*finding.deleted, *out.mutable_deleted());
}

}  // namespace refsynth::service
