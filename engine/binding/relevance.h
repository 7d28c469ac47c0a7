#ifndef REFSYNTH_ENGINE_BINDING_RELEVANCE_H_
#define REFSYNTH_ENGINE_BINDING_RELEVANCE_H_

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "engine/graph/import.h"
#include "engine/program/workspace.h"
#include "engine/solver/solver.h"

namespace refsynth {

// The names that an edit involves. Rules can only compare names, so a body that mentions none of
// them is not affected, and an analysis with a focus skips its postponed check.
using Focus = Spellings;

// Decides which parts of a program an Analysis solves.
class Relevance final : public Solver::Selector {
 public:
  // `focus` may be null. If `owns` is not empty, the files that it rejects are only declared.
  Relevance(const Workspace& workspace, Solver& solver, const std::vector<ImportedTree>& files,
            const Focus* focus, std::function<bool(uint32_t file)> owns);

  // Solves what is dormant in the file.
  void Rouse(uint32_t file);

  const std::vector<bool>& lazy_predicates() const override { return language_.is_lazy; }
  bool Declares(const Task& call) override;
  bool Checks(const Task& check) override;

 private:
  // What a term of a check holds. The greater prevails.
  enum class Content : uint8_t { kNoSyntax, kOtherSyntax, kRelevant };

  std::optional<uint32_t> FileOf(TermId term) const;
  Content ContentOf(const Task& task);
  Content ContentOf(TermId term, uint32_t depth);
  bool InheritsFromConcerned(TermId scope);

  const Workspace& workspace_;
  const Language::Parts& language_;
  Solver& solver_;
  const std::vector<ImportedTree>& files_;
  const std::function<bool(uint32_t file)> owns_;
  const bool has_focus_;
  // The rules spell out a name of the focus, which may then matter anywhere.
  const bool solves_all_;
  // By file: whether it is awake, or has a hole or a name of the focus.
  std::vector<bool> is_concerned_;
  // The tokens in focus, the syntax that is always checked, and the holes' variables; ascending.
  std::vector<TermId> suspects_;
  // Neighbouring checks share most of their arguments.
  std::vector<std::pair<TermId, Content>> recent_contents_;
  std::multimap<uint32_t, Address> dormant_by_file_;
  // Whether a scope has or inherits members of a file that is concerned, where that is known.
  absl::flat_hash_map<TermId, bool> is_heir_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_BINDING_RELEVANCE_H_
