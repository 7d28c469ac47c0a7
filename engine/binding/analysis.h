#ifndef REFSYNTH_ENGINE_BINDING_ANALYSIS_H_
#define REFSYNTH_ENGINE_BINDING_ANALYSIS_H_

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "engine/binding/relevance.h"
#include "engine/graph/import.h"
#include "engine/program/workspace.h"
#include "engine/solver/reports.h"
#include "engine/solver/solver.h"
#include "engine/synthesis/bindings.h"

namespace refsynth {

// One solution of a workspace's current trees, which must not change while this lives.
class Analysis {
 public:
  struct Options {
    // Nodes whose syntax is left open. They must not contain one another.
    std::vector<Site> holes;
    // Null solves every file that is awake. Bodies with a hole are always solved.
    const Focus* focus = nullptr;
    // For one of several analyses that share out the files: its own files, and its own budget.
    std::function<bool(uint32_t file)> owns;
    Budget* budget = nullptr;
    // Tells the rules that the holes may take any spelling, so that they should check all they can.
    bool synthesizes = false;
  };

  Analysis(const Workspace& workspace, const Options& options);
  Analysis(const Analysis&) = delete;
  Analysis& operator=(const Analysis&) = delete;

  const Workspace& workspace() const { return workspace_; }
  const PropertyIds& properties() const { return language_.properties; }
  Solver& solver() { return solver_; }
  const Solver& solver() const { return solver_; }
  const Bindings& bindings() const { return bindings_; }

  TermId TermAt(Site site) const { return files_[site.file].terms[site.node]; }
  // The span must be that of a name.
  TermId TokenAt(Span span) const { return TermAt(workspace_.FindName(span).value_or(Site{})); }
  TermId HoleAt(Site site) const;
  // Nothing for a term that is not from a file.
  std::optional<Site> SiteOf(TermId term) const;

  // Between declarations and targets in the workspace's current text.
  Identity IdentityOf(const Target& target);
  Target TargetOf(Identity declaration) const;
  // The same target in the file as it was sent.
  Target ToFile(Target target) const;

  // A property's first value, or 0.
  TermId Property(TermId token, uint32_t property) const;
  bool Has(TermId token, uint32_t property) const { return Property(token, property) != 0; }
  // The declaration that a value stands for: a name of the program or a library's. Else 0.
  Identity NameIn(TermId value) const;
  Identity NameIn(TermId token, uint32_t property) const {
    return NameIn(Property(token, property));
  }
  // Of a property's first value, leaving out its scopes. Empty if there is none.
  std::string DigestOf(TermId token, uint32_t property) const;
  std::string ReceiverOf(TermId token) const;
  // The words of the `manner` property, sorted and joined by `_`.
  std::string MannerOf(TermId token) const;
  // What the name refers to, or 0. Of several targets, this is the first that its file uses.
  Identity ChosenTarget(Site name) const;
  // False for some names that only their uses show to be declarations.
  bool IsDeclaration(TermId token) const;

  // A sleeping file's members are solved only when a query needs them. This solves a declaration's
  // now, so that it has its properties.
  void Declare(const Target& declaration);

  // The first error whose position is the token or just wraps it.
  std::optional<std::string> ErrorAt(TermId token) const;
  // What the token clashes with, whichever of the two has the error; or 0.
  TermId TwinOf(TermId token) const;
  // Each error with a name that an edit will carry along with it: the first one in its place.
  std::vector<std::pair<TermId, Diagnostic>> AnchoredErrors() const;
  // With spans in the files as they were sent, and sorted by them.
  std::vector<Diagnostic> Diagnostics() const { return ToDiagnostics(Reports()); }
  std::vector<Diagnostic> ToDiagnostics(const std::vector<Report>& reports) const;

 private:
  using Calls = std::vector<std::pair<spec::PredicateId, std::vector<TermId>>>;

  void ImportFiles();
  Calls ProjectCalls();
  // Gives the scope of each module.
  std::vector<TermId> AddGroupCalls(spec::PredicateId predicate, TermId root, Calls& calls);
  TermId OriginOf(TermId generated) const;
  bool IsFromFile(TermId term) const;
  const absl::flat_hash_map<TermId, Address>& ErrorsByToken() const;
  std::vector<Report> Reports() const;
  TermId AnchorOf(TermId position) const;

  const Workspace& workspace_;
  const Language::Parts& language_;
  Solver solver_;
  Bindings bindings_;
  std::vector<ImportedTree> files_;
  std::vector<Site> holes_;
  bool synthesizes_;
  std::optional<Relevance> relevance_;
  mutable std::optional<absl::flat_hash_map<TermId, Address>> errors_by_token_;
  // From the value of each `duplicate` property to its token.
  mutable absl::flat_hash_map<TermId, TermId> twins_;
};

void SortWithoutRepeats(std::vector<Diagnostic>& diagnostics);

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_BINDING_ANALYSIS_H_
