#include "languages/java/library/class_library.h"

#include <algorithm>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <string_view>
#include <utility>

#include "engine/term/error.h"
#include "languages/java/library/api.h"
#include "languages/java/library/class_path.h"
#include "languages/java/library/declarations.h"
#include "languages/java/library/installed_jdk.h"
#include "languages/java/library/jdk_home.h"
#include "languages/java/library/platform_api.h"
#include "languages/java/library/scope_key.h"
#include "languages/java/library/symbols.h"

namespace refsynth::languages::java {
namespace {

using Key = std::optional<std::string_view>;

// Adds the data of one class path's scopes to a tree.
class ScopeReader {
 public:
  ScopeReader(const Jdk& jdk, const ClassPath& class_path, Tree& out)
      : jdk_(jdk), class_path_(class_path), out_(out) {}

  // The root is the unnamed package too. Classes by binary name are too many to list.
  void RootData(std::string_view relation, Key name) const {
    if (relation == "class" && name) {
      if (const ClassFile* const file = class_path_.Find(WithSlashes(*name))) {
        Declarations(class_path_, *file, out_).AddInfo();
      }
    } else if (relation == "implicit") {
      for (const ImplicitMethod& method : kImplicitMethods) {
        if (!name || method.name == *name) out_.AddLibraryName(method.name, method.symbol);
      }
    } else if (relation == "exported" && name) {
      for (const std::string& package : jdk_.PackagesImportedWith(*name)) {
        out_.AddString(*name);
        out_.AddLibraryScope(class_path_.PackageKey(package));
        out_.AddTuple(2);
      }
    } else {
      PackageData("", relation, name);
    }
  }

  void PackageData(std::string_view package, std::string_view relation, Key name) const {
    if (relation != "type" && relation != "package") return;
    std::set<std::string> classes;
    std::set<std::string> subpackages;
    if (name) {
      (relation == "type" ? classes : subpackages).emplace(*name);
    } else {
      class_path_.List(package, classes, subpackages);
    }
    for (const std::string& member : relation == "type" ? classes : subpackages) {
      const std::string path = std::string(package) + member;
      if (relation == "type") {
        const ClassFile* const file = class_path_.Find(path);
        if (file != nullptr && file->outer.empty())
          Declarations(class_path_, *file, out_).AddType();
      } else if (class_path_.HasPackage(path + '/')) {
        out_.AddLibraryName(member, WithDots(path));
        out_.AddLibraryScope(class_path_.PackageKey(path + '/'));
        out_.AddTuple(2);
      }
    }
  }

  // A missing supertype has a scope too, which holds only its name.
  void ClassData(std::string_view class_name, std::string_view relation, Key name) const {
    const ClassFile* const file = class_path_.Find(class_name);
    if (file == nullptr) {
      if (relation == "gap") out_.AddString(WithDots(class_name));
    } else if (relation == "type") {
      MemberClasses(*file, name);
    } else if (relation == "method") {
      Declarations(class_path_, *file, out_).AddMethods(name);
    } else if (relation == "field") {
      Declarations(class_path_, *file, out_).AddFields(name);
    } else if (relation == "info") {
      if (!name || *name == WithDots(class_name)) Declarations(class_path_, *file, out_).AddInfo();
    } else if (relation == "supertype") {
      Declarations(class_path_, *file, out_).AddSupertypes();
    } else if (relation == "target") {
      for (const std::string& target : file->targets) out_.AddString(target);
    } else if (relation == "constructor") {
      Declarations(class_path_, *file, out_).AddConstructors();
    }
  }

  void VariableData(std::string_view id, std::string_view relation) const {
    if (relation != "bound") return;
    const size_t hash = id.rfind('#');
    if (const ClassFile* const file = class_path_.Find(WithSlashes(id.substr(0, hash)))) {
      Declarations(class_path_, *file, out_).AddBound(id.substr(hash + 1));
    }
  }

 private:
  void MemberClasses(const ClassFile& file, Key name) const {
    for (const std::string& member : file.classes) {
      if (name && member != *name) continue;
      if (const ClassFile* const nested = class_path_.Find(file.name + '$' + member)) {
        Declarations(class_path_, *nested, out_).AddType();
      }
    }
  }

  const Jdk& jdk_;
  const ClassPath& class_path_;
  Tree& out_;
};

// For requests that bring none. Never destroyed: closing the archives would only slow the exit.
std::shared_ptr<const Jdk> MachinesJdk() {
  static const auto* const jdk = new InstalledJdk(OpenInstalledJdk(FindJdkHome(""), 0));
  return jdk->classes;
}

class ClassLibrary final : public Library {
 public:
  ClassLibrary(const ReceivedLibraries& libraries, const Budget& budget) {
    Sources all;
    for (const auto& bytes : libraries.apis) {
      budget.Poll();
      if (!IsPlatformApi(*bytes)) {
        all.push_back(apis_.emplace_back(OpenApi(bytes)).get());
      } else if (apis_.empty()) {
        jdk_ = OpenPlatformApi(bytes);
        apis_.emplace_back();
      } else {
        throw Error(ErrorKind::kBadInput, "only the first API may be that of the platform");
      }
    }
    if (!jdk_) jdk_ = MachinesJdk();
    std::map<Sources, uint32_t> numbers = {{all, kAllApis}, {{}, kOnlyTheJdk}};
    class_paths_.emplace_back(kAllApis, *jdk_, all);
    class_paths_.emplace_back(kOnlyTheJdk, *jdk_, Sources());
    for (const std::vector<uint32_t>& indexes : libraries.class_paths) {
      budget.Poll();
      Sources sources;
      for (const uint32_t index : indexes) {
        if (apis_[index]) sources.push_back(apis_[index].get());
      }
      const auto [number, is_new] = numbers.try_emplace(sources, class_paths_.size());
      if (is_new) class_paths_.emplace_back(number->second, *jdk_, std::move(sources));
      module_numbers_.push_back(number->second);
    }
  }

  std::vector<Edge> Edges(std::string_view scope) const override {
    std::vector<Edge> edges;
    const ScopeKey key = ScopeKey::Parse(scope);
    if (key.kind != ScopeKey::kClass) return edges;
    const ClassPath& class_path = class_paths_.at(key.class_path);
    const ClassFile* const file = class_path.Find(key.name);
    if (file == nullptr) return edges;
    for (const std::string& supertype : file->supertypes) {
      edges.push_back({edges.empty() ? "EXT" : "IMP", class_path.ClassKey(supertype)});
    }
    return edges;
  }

  void Data(std::string_view scope, std::string_view relation, Key name, Tree& out) const override {
    const ScopeKey key = ScopeKey::Parse(scope);
    const ScopeReader reader(*jdk_, class_paths_.at(key.class_path), out);
    switch (key.kind) {
      case ScopeKey::kRoot:
        return reader.RootData(relation, name);
      case ScopeKey::kPackage:
        return reader.PackageData(key.name, relation, name);
      case ScopeKey::kClass:
        return reader.ClassData(key.name, relation, name);
      case ScopeKey::kVariable:
        return reader.VariableData(key.name, relation);
    }
  }

  std::optional<std::string> NameOf(std::string_view symbol) const override {
    return FirstAnswer(&NameOfSymbol, symbol);
  }

  // A method's parameter types qualify nothing.
  std::vector<std::string> QualifiersOf(std::string_view symbol) const override {
    return Library::QualifiersOf(symbol.substr(0, symbol.find('(')));
  }

  bool HasOnlyOwnQualifiers(std::string_view symbol) const override {
    return IsTopLevelClass(class_paths_[kAllApis], symbol);
  }

  std::string OwnerOf(std::string_view symbol) const override {
    const size_t hash = symbol.find('#');
    return std::string(symbol.substr(0, hash == std::string_view::npos ? 0 : hash));
  }

  std::optional<std::string> Inherited(std::string_view symbol) const override {
    if (HasClassOf(class_paths_[kAllApis], symbol)) return FirstAnswer(&InheritedSymbol, symbol);
    // It may be an enum in source form.
    const ImplicitMethod* const method = ImplicitMethodOf(symbol);
    if (method == nullptr) return std::nullopt;
    return std::string(method->symbol);
  }

  std::string AsMemberOf(std::string_view symbol, std::string_view owner) const override {
    const ImplicitMethod* const method = ImplicitMethodOf(symbol);
    if (method == nullptr || method->symbol != symbol || owner.empty()) return std::string(symbol);
    return SymbolOfBinaryName(owner).append(symbol.substr(symbol.find('#')));
  }

  std::string PackageOf(std::string_view name) const override { return LikelyPackageOf(name); }

  std::string RootOf(size_t module) const override {
    if (module >= module_numbers_.size()) return "";
    return ScopeKey{ScopeKey::kRoot, module_numbers_[module]}.Spell();
  }

  bool IsRoot(std::string_view scope) const override {
    return scope.empty() || scope[0] == ScopeKey::kRoot;
  }

  const Jdk& jdk() const { return *jdk_; }

 private:
  using Sources = std::vector<const ClassSource*>;
  using Question = std::optional<std::string> (*)(const ClassSource&, std::string_view);

  // A module may have another version of a class than the first among all APIs.
  std::optional<std::string> FirstAnswer(Question ask, std::string_view symbol) const {
    for (const ClassPath& class_path : class_paths_) {
      if (std::optional<std::string> answer = ask(class_path, symbol)) return answer;
      if (!HasClassOf(class_paths_[kAllApis], symbol)) break;
    }
    return std::nullopt;
  }

  std::shared_ptr<const Jdk> jdk_;
  // Null for the platform's.
  std::vector<std::unique_ptr<const ClassSource>> apis_;
  // By their numbers.
  std::deque<ClassPath> class_paths_;
  std::vector<uint32_t> module_numbers_;
};

}  // namespace

std::shared_ptr<const Library> OpenClassLibrary(const ReceivedLibraries& libraries,
                                                const Budget& budget) {
  return std::make_shared<ClassLibrary>(libraries, budget);
}

bool IsPlatformPackage(const Library& library, std::string package) {
  const auto* const classes = dynamic_cast<const ClassLibrary*>(&library);
  if (classes == nullptr) return false;
  std::ranges::replace(package, '.', '/');
  std::set<std::string> names;
  std::set<std::string> subpackages;
  classes->jdk().List(package + "/", names, subpackages);
  return !names.empty();
}

}  // namespace refsynth::languages::java
