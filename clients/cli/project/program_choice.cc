#include "clients/cli/project/program_choice.h"

#include <algorithm>
#include <map>
#include <unordered_set>

#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "clients/cli/failure.h"
#include "clients/cli/files/files.h"
#include "clients/cli/output/console.h"
#include "clients/cli/project/declared_modules.h"
#include "clients/cli/project/project_file.h"

namespace refsynth::cli {
namespace {

class ProgramChooser {
 public:
  ProgramChooser(const Options& options, const std::vector<Listing>& listings, const SpecInfo& spec)
      : options_(options),
        listings_(listings),
        endings_(options.aterm ? std::vector<std::string>() : spec.file_endings),
        support_(options.aterm ? nullptr : languages::FindProjectSupport(spec.front_end)),
        program_{.jdk = options.jdk, .release = options.release} {
    sources_ = ChooseSources(listings, endings_, program_.resources);
    if (sources_.empty()) {
      throw BadInput("found no file of the spec " + spec.id + " in " +
                     absl::StrJoin(options.paths, ", "));
    }
  }

  ChosenProgram Choose() {
    if (const std::optional<std::filesystem::path> folder = ProjectFolder()) {
      FollowProjectFile(*folder);
    } else {
      for (Source& source : sources_) ReadSource(source, options_.encoding);
      GuessModules();
    }
    DropEmptyModules();
    if (!options_.classpath.empty()) OverrideClassPaths();
    for (Source& source : sources_) {
      source.file.is_aterm |= options_.aterm;
      if (support_ != nullptr) source.file.settings = support_->settings(source.plain);
      program_.files.push_back(std::move(source.file));
      program_.real_paths.push_back(std::move(source.plain.path));
    }
    return std::move(program_);
  }

 private:
  bool ReadsStandardInput() const { return std::ranges::count(options_.paths, kStandardInput) > 0; }

  std::optional<std::filesystem::path> ProjectFolder() const {
    std::optional<std::filesystem::path> found;
    if (support_ == nullptr || ReadsStandardInput()) return found;
    for (const Listing& listing : listings_) {
      const auto folder = NearestFolderWith(kProjectFile, listing.real_path);
      if (found && folder && found != folder) {
        throw BadInput("the paths belong to two projects, " + NameFromHere(*found / kProjectFile) +
                       " and " + NameFromHere(*folder / kProjectFile) + "; give those of one");
      }
      if (folder) found = folder;
    }
    return found;
  }

  void FollowProjectFile(const std::filesystem::path& folder) {
    languages::Project project = ReadProjectFile(folder);
    if (program_.jdk.empty()) program_.jdk = project.jdk;
    if (program_.release == 0) program_.release = project.release;
    // Without a name UTF-8 is read as such, and a stray file in another encoding still is text.
    if (absl::EqualsIgnoreCase(project.encoding, "UTF-8")) project.encoding.clear();
    if (!options_.encoding.empty()) project.encoding = options_.encoding;

    DeclaredModules declared(project);
    for (Source& source : sources_) declared.Place(source);
    NoteStrays(declared.first_stray_module(), NameFromHere(folder / kProjectFile));
    AddSurroundings(declared, folder);
    for (Source& source : sources_) ReadSource(source, project.encoding);
    DropHiddenSources(sources_, *support_, declared.first_stray_module());
    program_.modules = declared.modules();
  }

  void NoteStrays(uint32_t first_stray_module, const std::string& project_file) {
    const auto is_read_only = [](const Source& source) { return source.file.is_read_only; };
    if (std::ranges::all_of(sources_, is_read_only)) {
      throw BadInput("no file in " + absl::StrJoin(options_.paths, ", ") +
                     " is among the sources that " + project_file + " lists");
    }
    const auto is_stray = [&](const Source& source) {
      return source.file.module >= first_stray_module && is_read_only(source) && !source.is_derived;
    };
    const auto first = std::ranges::find_if(sources_, is_stray);
    if (first == sources_.end() || options_.command != Command::kCheck) return;
    program_.notes.push_back(
        "not checked: " + Count(std::ranges::count_if(sources_, is_stray), "file") +
        " in no module of " + project_file + ", such as " + first->file.name);
  }

  void AddSurroundings(DeclaredModules& declared, const std::string& project_folder) {
    std::vector<std::string> walked;
    std::unordered_set<std::string> named;
    for (const Listing& listing : listings_) {
      if (listing.is_folder) walked.push_back(listing.real_path);
      if (!listing.is_folder) named.insert(listing.real_path);
    }
    // The modules that use these files matter to whatever looks for uses.
    const bool with_dependents =
        options_.command != Command::kCheck && options_.command != Command::kSynthesize;
    for (Source& source :
         declared.Surroundings(sources_, with_dependents, endings_, walked, program_.warnings)) {
      const ListedFile file{source.file.name, source.plain.path};
      if (named.contains(file.real_path) || IsExcluded(file, project_folder, options_.exclude)) {
        continue;
      }
      sources_.push_back(std::move(source));
    }
  }

  void GuessModules() {
    if (support_ == nullptr) {
      program_.modules.resize(1);
      return;
    }
    DropHiddenSources(sources_, *support_, 0);
    std::vector<languages::SourceText> texts;
    for (Source& source : sources_) texts.push_back(std::move(source.plain));
    const languages::GuessedLayout layout = support_->guess_layout(texts);
    for (size_t i = 0; i < sources_.size(); ++i) {
      sources_[i].plain = std::move(texts[i]);
      sources_[i].file.module = layout.unit_of_file[i];
    }
    bool has_build = false;
    for (const languages::GuessedLayout::Unit& unit : layout.units) {
      program_.modules.push_back(
          {unit.name.empty() ? "the files outside any build" : NameFromHere(unit.name),
           unit.dependencies});
      has_build |= !unit.build_folder.empty();
    }
    if (has_build && options_.classpath.empty() && !ReadsStandardInput()) {
      program_.notes.emplace_back(
          "the modules are guessed and there is no class path; 'refsynth init' asks the build for "
          "both");
    }
  }

  void DropEmptyModules() {
    std::map<uint32_t, uint32_t> new_indexes;
    for (const Source& source : sources_) new_indexes.emplace(source.file.module, 0);
    std::vector<SourceModule> kept;
    for (auto& [old_index, new_index] : new_indexes) {
      new_index = kept.size();
      kept.push_back(std::move(program_.modules[old_index]));
    }
    for (SourceModule& module : kept) {
      std::erase_if(module.dependencies, [&](uint32_t old) { return !new_indexes.contains(old); });
      for (uint32_t& index : module.dependencies) index = new_indexes[index];
    }
    for (Source& source : sources_) source.file.module = new_indexes[source.file.module];
    program_.modules = std::move(kept);
  }

  void OverrideClassPaths() {
    const std::vector<std::string> items =
        absl::StrSplit(absl::StrJoin(options_.classpath, ":"), ':', absl::SkipEmpty());
    for (SourceModule& module : program_.modules) module.class_path = items;
  }

  const Options& options_;
  const std::vector<Listing>& listings_;
  std::vector<std::string> endings_;
  const languages::ProjectSupport* support_;
  std::vector<Source> sources_;
  ChosenProgram program_;
};

}  // namespace

ChosenProgram ChooseProgram(const Options& options, const std::vector<Listing>& listings,
                            const SpecInfo& spec) {
  return ProgramChooser(options, listings, spec).Choose();
}

}  // namespace refsynth::cli
