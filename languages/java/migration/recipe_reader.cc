#include "languages/java/migration/recipe_reader.h"

#include <algorithm>
#include <map>
#include <set>
#include <sstream>

#include "absl/strings/str_join.h"
#include "languages/java/migration/step_reader.h"
#include "yaml-cpp/eventhandler.h"
#include "yaml-cpp/yaml.h"

namespace refsynth::languages::java::migration {
namespace {

constexpr std::string_view kRecipeType = "specs.openrewrite.org/v1beta/recipe";
// Recipes that name one another twice over grow exponentially. OpenRewrite's largest collection has
// some 2,300 steps in all.
constexpr size_t kMaxEntries = 50'000;
constexpr size_t kMaxNesting = 100;

// The keys of a recipe that have no say in what it does.
constexpr std::string_view kPlainKeys[] = {"type",
                                           "name",
                                           "displayName",
                                           "description",
                                           "tags",
                                           "maintainers",
                                           "contributors",
                                           "examples",
                                           "causesAnotherCycle",
                                           "estimatedEffortPerOccurrence"};

std::string LineOf(const YAML::Mark& mark) { return "line " + std::to_string(mark.line + 1); }

[[noreturn]] void Reject(const YAML::Mark& mark, const std::string& message) {
  throw Error(ErrorKind::kBadInput, LineOf(mark) + " of the recipe: " + message);
}

// At a stray comma, yaml-cpp would go on reading empty documents for ever.
class StallGuard final : public YAML::EventHandler {
 public:
  void OnDocumentStart(const YAML::Mark& mark) override {
    if (std::exchange(position_, mark.pos) == mark.pos) Reject(mark, "this is no YAML");
  }
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& /*mark*/, YAML::anchor_t /*anchor*/) override {}
  void OnAlias(const YAML::Mark& /*mark*/, YAML::anchor_t /*anchor*/) override {}
  void OnScalar(const YAML::Mark& /*mark*/, const std::string& /*tag*/, YAML::anchor_t /*anchor*/,
                const std::string& /*value*/) override {}
  void OnSequenceStart(const YAML::Mark& /*mark*/, const std::string& /*tag*/,
                       YAML::anchor_t /*anchor*/, YAML::EmitterStyle::value /*style*/) override {}
  void OnSequenceEnd() override {}
  void OnMapStart(const YAML::Mark& /*mark*/, const std::string& /*tag*/, YAML::anchor_t /*anchor*/,
                  YAML::EmitterStyle::value /*style*/) override {}
  void OnMapEnd() override {}

 private:
  int position_ = -1;
};

std::vector<YAML::Node> LoadDocuments(const std::string& text) {
  std::istringstream stream(text);
  YAML::Parser parser(stream);
  StallGuard guard;
  while (parser.HandleNextDocument(guard)) continue;
  return YAML::LoadAll(text);
}

std::string ScalarAt(const YAML::Node& map, const std::string& key) {
  const YAML::Node value = map[key];
  return value.IsDefined() && value.IsScalar() ? value.Scalar() : "";
}

// An entry is a name, or a map from a name to its options.
std::pair<std::string, YAML::Node> SplitEntry(const YAML::Node& entry) {
  if (entry.IsScalar()) return {entry.Scalar(), YAML::Node()};
  if (!entry.IsMap() || entry.size() != 1) {
    Reject(entry.Mark(), "a step must be a name, with its options indented below it");
  }
  return {entry.begin()->first.Scalar(), entry.begin()->second};
}

class Flattener {
 public:
  explicit Flattener(const std::vector<YAML::Node>& documents) {
    for (const YAML::Node& document : documents) {
      if (!document.IsMap()) continue;
      if (ScalarAt(document, "type") != kRecipeType) {
        if (!document["recipeList"].IsDefined()) continue;
        Reject(document.Mark(), "a recipe needs 'type: " + std::string(kRecipeType) + "'");
      }
      const std::string name = ScalarAt(document, "name");
      if (name.empty()) Reject(document.Mark(), "a recipe needs a name");
      if (!recipes_.emplace(name, document).second) {
        Reject(document.Mark(), "there are two recipes named " + name);
      }
      names_.push_back(name);
    }
    if (names_.empty()) throw Error(ErrorKind::kBadInput, "the recipe file holds no recipe");
  }

  FlatRecipe Run(const std::string& name) && {
    if (!name.empty() && !recipes_.contains(name)) {
      throw Error(ErrorKind::kBadInput, "there is no recipe named " + name + "; the file has " +
                                            absl::StrJoin(names_, ", "));
    }
    AddRecipe(name.empty() ? names_.front() : name);
    return std::move(flat_);
  }

 private:
  void AddRecipe(const std::string& name) {
    const YAML::Node& recipe = recipes_.at(name);
    if (std::ranges::count(open_, name) != 0) {
      Reject(recipe.Mark(), name + " includes itself: " + absl::StrJoin(open_, ", ") + ", " + name);
    }
    if (open_.size() == kMaxNesting) Reject(recipe.Mark(), "the recipes are nested too deeply");
    open_.push_back(name);
    const size_t size_before = flat_.steps.size();
    bool is_runnable = true;
    std::set<std::string> keys;
    for (const auto& part : recipe) {
      const std::string key = part.first.Scalar();
      Count(part.first);
      if (!keys.insert(key).second) Reject(part.first.Mark(), key + " is given twice");
      if (key == "recipeList") {
        for (const YAML::Node& entry : ListOf(key, part.second)) AddEntry(entry);
      } else if (key == "preconditions") {
        for (const YAML::Node& entry : ListOf(key, part.second)) {
          Skip(entry, name, "refsynth cannot test its precondition " + SplitEntry(entry).first);
          is_runnable = false;
        }
      } else if (std::ranges::count(kPlainKeys, key) == 0) {
        Skip(part.first, name, "refsynth does not know its key " + key);
        is_runnable = false;
      }
    }
    if (!keys.contains("recipeList")) Reject(recipe.Mark(), name + " has no recipeList");
    // Without its condition, a recipe would change more than it is meant to.
    if (!is_runnable) flat_.steps.resize(size_before);
    open_.pop_back();
  }

  static YAML::Node ListOf(const std::string& key, const YAML::Node& value) {
    if (!value.IsSequence() && !value.IsNull()) Reject(value.Mark(), key + " must be a list");
    return value;
  }

  void AddEntry(const YAML::Node& entry) {
    Count(entry);
    const auto [name, options] = SplitEntry(entry);
    if (recipes_.contains(name)) {
      if (options.IsScalar() || options.size() != 0) {
        Skip(entry, name, "a recipe of the file takes no options");
      } else {
        AddRecipe(name);
      }
      return;
    }
    StepReading reading;
    try {
      reading = ReadStep(name, options);
    } catch (const Error& error) {
      Reject(entry.Mark(), name + ": " + error.what());
    }
    if (reading.obstacle.empty()) {
      flat_.steps.push_back(std::move(reading.step));
    } else {
      Skip(entry, name, reading.obstacle);
    }
  }

  void Count(const YAML::Node& entry) {
    if (++entries_ > kMaxEntries) Reject(entry.Mark(), "the recipes expand to too many steps");
  }

  void Skip(const YAML::Node& place, const std::string& name, const std::string& reason) {
    Count(place);
    std::string message = name + " (" + LineOf(place.Mark()) + "): " + reason;
    if (skipped_.insert(message).second) flat_.skipped.push_back(std::move(message));
  }

  std::map<std::string, YAML::Node> recipes_;
  std::vector<std::string> names_;
  // The recipes that are being expanded, outermost first.
  std::vector<std::string> open_;
  std::set<std::string> skipped_;
  size_t entries_ = 0;
  FlatRecipe flat_;
};

}  // namespace

FlatRecipe ReadRecipe(const Recipe& recipe) {
  FlatRecipe flat;
  try {
    flat = Flattener(LoadDocuments(recipe.text)).Run(recipe.name);
  } catch (const YAML::Exception& error) {
    Reject(error.mark, "this is no YAML: " + error.msg);
  }
  if (!flat.skipped.empty() && !recipe.skips_unsupported) {
    throw Error(ErrorKind::kBadInput,
                "these parts of the recipe cannot be run; --skip-unsupported leaves them out:\n  " +
                    absl::StrJoin(flat.skipped, "\n  "));
  }
  return flat;
}

}  // namespace refsynth::languages::java::migration
