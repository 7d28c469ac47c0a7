#include "service/packs/pack.h"

#include <google/protobuf/io/tokenizer.h>
#include <google/protobuf/text_format.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <functional>
#include <set>
#include <sstream>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "engine/spec/compile.h"
#include "engine/term/error.h"
#include "refsynth/v1/pack.pb.h"
#include "service/packs/digest.h"

namespace refsynth::service {
namespace {

namespace fs = std::filesystem;

constexpr char kManifestFile[] = "pack.textproto";
constexpr char kModuleEnding[] = ".stx";

[[noreturn]] void RejectPack(const std::string& message) {
  throw Error(ErrorKind::kBadSpec, message);
}

// The path of one of the pack's files, as messages show it.
std::string ShownPath(const Pack& pack, const std::string& file) {
  return (fs::path(pack.folder.empty() ? pack.id : pack.folder) / file).lexically_normal();
}

class FirstParseError : public google::protobuf::io::ErrorCollector {
 public:
  void AddError(int line, int column, const std::string& message) override {
    if (text_.empty()) text_ = absl::StrCat(std::max(line, 0) + 1, ":", column + 1, ": ", message);
  }
  const std::string& text() const { return text_; }

 private:
  std::string text_;
};

bool IsSpecId(const std::string& id) {
  constexpr size_t kLongest = 64;
  return !id.empty() && id.size() <= kLongest && std::all_of(id.begin(), id.end(), [](char c) {
    return absl::ascii_isalnum(c) || c == '-' || c == '_' || c == '.';
  });
}

const languages::BuiltinPack* FindBuiltin(std::string_view name) {
  for (const languages::BuiltinPack& builtin : languages::BuiltinPacks()) {
    if (builtin.name == name) return &builtin;
  }
  return nullptr;
}

template <typename Strings>
std::vector<std::string> ToVector(const Strings& strings) {
  return {strings.begin(), strings.end()};
}

Manifest ToManifest(const v1::Pack& fields) {
  Manifest manifest;
  manifest.program_predicate = fields.program_predicate();
  manifest.project_predicate = fields.project_predicate();
  manifest.file_predicate = fields.file_predicate();
  manifest.group_predicate = fields.group_predicate();
  manifest.reference_constructors = ToVector(fields.reference_constructor());
  manifest.qualifier_constructors = ToVector(fields.qualifier_constructor());
  manifest.always_checked_constructors = ToVector(fields.always_checked_constructor());
  manifest.always_checked_predicates = ToVector(fields.always_checked_predicate());
  manifest.lazy_predicates = ToVector(fields.lazy_predicate());
  manifest.inheritance_predicates = ToVector(fields.inheritance_predicate());
  const v1::QualifierHints& hints = fields.qualifier_hints();
  manifest.qualifier_hints = {ToVector(hints.follow()), ToVector(hints.generic_relation()),
                              ToVector(hints.variable_constructor())};
  manifest.object_properties = fields.object_properties();
  manifest.proposal_predicate = fields.proposal_predicate();
  manifest.explanation_predicate = fields.explanation_predicate();
  manifest.text_constructors = ToVector(fields.text_constructor());
  for (const v1::Respelling& respelling : fields.respelling()) {
    manifest.respellings.push_back(
        {respelling.from(), respelling.to(), ToVector(respelling.require())});
  }
  manifest.explicit_refs = fields.explicit_refs();
  return manifest;
}

void ParseManifest(const std::string& text, Pack& pack) {
  const std::string file = ShownPath(pack, kManifestFile);
  v1::Pack fields;
  FirstParseError error;
  google::protobuf::TextFormat::Parser parser;
  parser.RecordErrorsTo(&error);
  const bool parsed = parser.ParseFromString(text, &fields);
  if (IsSpecId(fields.id())) pack.id = fields.id();
  if (!parsed) RejectPack(absl::StrCat(file, ":", error.text()));
  if (!IsSpecId(fields.id())) {
    RejectPack(file + ": `id` must be 1 to 64 letters, digits, `-`, `_` and `.`");
  }
  if (fields.main_module().empty()) RejectPack(file + ": `main_module` is missing");

  pack.main_module = fields.main_module();
  pack.includes = ToVector(fields.include());
  if (pack.includes.empty()) pack.includes = {"."};
  pack.manifest = ToManifest(fields);
  pack.file_endings = ToVector(fields.file_ending());
  if (fields.front_end().empty()) return;
  pack.front_end = FindBuiltin(fields.front_end());
  if (pack.front_end == nullptr) {
    RejectPack(absl::StrCat(file, ": there is no built-in front end `", fields.front_end(), "`"));
  }
  const uint32_t version = std::max(fields.front_end_version(), 1U);
  pack.plugin = &pack.front_end->plugin;
  while (pack.plugin != nullptr && pack.plugin->version != version) {
    pack.plugin = pack.plugin->previous.get();
  }
  if (pack.plugin == nullptr) {
    RejectPack(
        absl::StrCat(file, ": the front end `", fields.front_end(), "` has no version ", version));
  }
}

std::string PackDigest(const std::string& manifest, const Pack& pack) {
  std::string listing = Sha256(manifest);
  for (const auto& [path, text] : pack.modules) {
    absl::StrAppend(&listing, Sha256(path), Sha256(text));
  }
  return Sha256(listing);
}

std::string ReadPackFile(const fs::path& path) {
  std::error_code error;
  std::ifstream stream;
  if (fs::is_regular_file(path, error)) stream.open(path, std::ios::binary);
  if (!stream.is_open()) RejectPack("cannot read " + path.string());
  std::ostringstream text;
  text << stream.rdbuf();
  return std::move(text).str();
}

// Follows links and skips hidden entries, as a Kubernetes volume needs: its files are links into a
// hidden folder. `open_folders` breaks cycles.
void ForEachFile(const fs::path& folder, const std::function<void(const fs::path&)>& visit,
                 std::set<fs::path>& open_folders) {
  std::error_code error;
  const auto [place, is_new] = open_folders.insert(fs::canonical(folder, error));
  if (!is_new) return;
  for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    if (entry->path().filename().string().starts_with('.')) continue;
    std::error_code ignored;
    if (entry->is_directory(ignored)) {
      ForEachFile(entry->path(), visit, open_folders);
    } else if (entry->is_regular_file(ignored)) {
      visit(entry->path());
    }
  }
  open_folders.erase(place);
}

void ForEachFile(const fs::path& folder, const std::function<void(const fs::path&)>& visit) {
  std::set<fs::path> open_folders;
  ForEachFile(folder, visit, open_folders);
}

void ReadModules(const std::string& include, Pack& pack) {
  const fs::path root = fs::path(pack.folder) / include;
  std::error_code error;
  if (!fs::is_directory(root, error)) {
    RejectPack(absl::StrCat(ShownPath(pack, kManifestFile), ": `include` names ", root.string(),
                            ", which is no folder"));
  }
  ForEachFile(root, [&](const fs::path& file) {
    if (file.extension() != kModuleEnding) return;
    pack.modules[(include / file.lexically_relative(root)).lexically_normal()] = ReadPackFile(file);
  });
}

}  // namespace

Pack ReadBuiltinPack(std::string_view name) {
  Pack pack;
  pack.id = name;
  try {
    const languages::BuiltinPack* builtin = FindBuiltin(name);
    if (builtin == nullptr) RejectPack("there is no built-in pack `" + pack.id + "`");
    if (builtin->plugin.front_end != nullptr) {
      pack.front_end = builtin;
      pack.plugin = &builtin->plugin;
    }
    std::string manifest;
    for (const languages::BuiltinPack::File& file : builtin->files) {
      (file.path == kManifestFile ? manifest : pack.modules[std::string(file.path)]) = file.text;
    }
    ParseManifest(manifest, pack);
    pack.digest = PackDigest(manifest, pack);
  } catch (const Error& error) {
    pack.error = error.what();
  }
  return pack;
}

Pack ReadPackFolder(const std::string& folder) {
  Pack pack;
  pack.folder = folder;
  try {
    const std::string manifest = ReadPackFile(fs::path(folder) / kManifestFile);
    ParseManifest(manifest, pack);
    for (const std::string& include : pack.includes) ReadModules(include, pack);
    pack.digest = PackDigest(manifest, pack);
  } catch (const Error& error) {
    pack.error = error.what();
  }
  return pack;
}

std::vector<std::string> FindPackFolders(const std::string& root) {
  std::vector<std::string> folders;
  ForEachFile(root, [&](const fs::path& file) {
    if (file.filename() == kManifestFile) folders.push_back(file.parent_path());
  });
  std::sort(folders.begin(), folders.end());
  return folders;
}

std::shared_ptr<const Language> CompilePack(const Pack& pack) {
  if (!pack.error.empty()) RejectPack(pack.error);
  const auto load = [&](const std::string& module) -> std::optional<spec::ModuleText> {
    for (const std::string& include : pack.includes) {
      const std::string path = (fs::path(include) / (module + kModuleEnding)).lexically_normal();
      if (const auto found = pack.modules.find(path); found != pack.modules.end()) {
        return spec::ModuleText{ShownPath(pack, path), found->second};
      }
    }
    return std::nullopt;
  };
  if (!load(pack.main_module)) {
    RejectPack(absl::StrCat(ShownPath(pack, kManifestFile), ": there is no ", pack.main_module,
                            kModuleEnding, " in ", absl::StrJoin(pack.includes, " or ")));
  }
  const spec::Compilation compilation = spec::CompileModule(pack.main_module, load);
  if (compilation.spec == nullptr) {
    std::string message = "the spec `" + pack.id + "` does not compile:\n";
    for (const spec::Problem& problem : compilation.problems) {
      if (problem.severity == spec::Severity::kError) message += spec::Format(problem);
    }
    absl::StripTrailingAsciiWhitespace(&message);
    RejectPack(message);
  }
  return std::make_shared<const Language>(
      compilation.spec, pack.manifest, pack.plugin != nullptr ? pack.plugin->front_end : nullptr);
}

}  // namespace refsynth::service
