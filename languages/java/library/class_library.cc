#include "languages/java/library/class_library.h"

#include <optional>
#include <set>
#include <string_view>
#include <utility>

#include "languages/java/library/api.h"
#include "languages/java/library/class_path.h"
#include "languages/java/library/declarations.h"
#include "languages/java/library/jdk.h"
#include "languages/java/library/symbols.h"

namespace refsynth::languages::java {
namespace {

using Key = std::optional<std::string_view>;

class ClassLibrary final : public Library {
 public:
  explicit ClassLibrary(std::vector<std::unique_ptr<const ClassSource>> apis)
      : class_path_(InstalledJdk(), std::move(apis)) {}

  std::vector<Edge> Edges(std::string_view scope) const override {
    std::vector<Edge> edges;
    if (!scope.starts_with(kClassScope)) return edges;
    const ClassFile* const file = class_path_.Find(scope.substr(1));
    if (file == nullptr) return edges;
    for (const std::string& supertype : file->supertypes) {
      edges.push_back({edges.empty() ? "EXT" : "IMP", ScopeKey(kClassScope, supertype)});
    }
    return edges;
  }

  void Data(std::string_view scope, std::string_view relation, Key name, Tree& out) const override {
    if (scope.empty()) {
      RootData(relation, name, out);
    } else if (scope[0] == kPackageScope) {
      PackageData(scope.substr(1), relation, name, out);
    } else if (scope[0] == kClassScope) {
      ClassData(scope.substr(1), relation, name, out);
    } else if (relation == "bound") {
      const size_t hash = scope.rfind('#');
      if (const ClassFile* const file = class_path_.Find(WithSlashes(scope.substr(1, hash - 1)))) {
        Declarations(class_path_, *file, out).AddBound(scope.substr(hash + 1));
      }
    }
  }

  std::optional<std::string> NameOf(std::string_view symbol) const override {
    return NameOfSymbol(class_path_, symbol);
  }

  // A method's parameter types qualify nothing.
  std::vector<std::string> QualifiersOf(std::string_view symbol) const override {
    return Library::QualifiersOf(symbol.substr(0, symbol.find('(')));
  }

  std::string OwnerOf(std::string_view symbol) const override {
    const size_t hash = symbol.find('#');
    return std::string(symbol.substr(0, hash == std::string_view::npos ? 0 : hash));
  }

  std::optional<std::string> Inherited(std::string_view symbol) const override {
    return InheritedSymbol(class_path_, symbol);
  }

 private:
  // The root is the unnamed package too. Classes by binary name are too many to list.
  void RootData(std::string_view relation, Key name, Tree& out) const {
    if (relation == "class" && name) {
      if (const ClassFile* const file = class_path_.Find(WithSlashes(*name))) {
        Declarations(class_path_, *file, out).AddInfo();
      }
    } else if (relation == "implicit") {
      for (const ImplicitMethod& method : kImplicitMethods) {
        if (!name || method.name == *name) out.AddLibraryName(method.name, method.symbol);
      }
    } else if (relation == "exported" && name) {
      for (const std::string& package : InstalledJdk().PackagesImportedWith(*name)) {
        out.AddString(*name);
        out.AddLibraryScope(ScopeKey(kPackageScope, package));
        out.AddTuple(2);
      }
    } else {
      PackageData("", relation, name, out);
    }
  }

  void PackageData(std::string_view package, std::string_view relation, Key name, Tree& out) const {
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
        if (file != nullptr && file->outer.empty()) Declarations(class_path_, *file, out).AddType();
      } else if (class_path_.HasPackage(path + '/')) {
        out.AddLibraryName(member, WithDots(path));
        out.AddLibraryScope(ScopeKey(kPackageScope, path + '/'));
        out.AddTuple(2);
      }
    }
  }

  // A missing supertype has a scope too, which holds only its name.
  void ClassData(std::string_view class_name, std::string_view relation, Key name,
                 Tree& out) const {
    const ClassFile* const file = class_path_.Find(class_name);
    if (file == nullptr) {
      if (relation == "gap") out.AddString(WithDots(class_name));
    } else if (relation == "type") {
      MemberClasses(*file, name, out);
    } else if (relation == "method") {
      Declarations(class_path_, *file, out).AddMethods(name);
    } else if (relation == "field") {
      Declarations(class_path_, *file, out).AddFields(name);
    } else if (relation == "info") {
      if (!name || *name == WithDots(class_name)) Declarations(class_path_, *file, out).AddInfo();
    } else if (relation == "supertype") {
      Declarations(class_path_, *file, out).AddSupertypes();
    } else if (relation == "target") {
      for (const std::string& target : file->targets) out.AddString(target);
    } else if (relation == "constructor") {
      Declarations(class_path_, *file, out).AddConstructors();
    }
  }

  void MemberClasses(const ClassFile& file, Key name, Tree& out) const {
    for (const std::string& member : file.classes) {
      if (name && member != *name) continue;
      if (const ClassFile* const nested = class_path_.Find(file.name + '$' + member)) {
        Declarations(class_path_, *nested, out).AddType();
      }
    }
  }

  ClassPath class_path_;
};

}  // namespace

std::shared_ptr<const Library> OpenClassLibrary(
    const std::vector<std::shared_ptr<const std::string>>& apis, const Budget& budget) {
  std::vector<std::unique_ptr<const ClassSource>> sources;
  for (const auto& bytes : apis) {
    budget.Poll();
    sources.push_back(OpenApi(bytes));
  }
  return std::make_shared<ClassLibrary>(std::move(sources));
}

}  // namespace refsynth::languages::java
