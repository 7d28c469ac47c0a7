#ifndef REFSYNTH_ENGINE_BINDING_HIERARCHY_H_
#define REFSYNTH_ENGINE_BINDING_HIERARCHY_H_

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "engine/binding/analysis.h"
#include "engine/binding/ledger.h"

namespace refsynth {

// Which classes extend which, and which members they own: when the locks were taken, and now.
// Everything goes by the locks' ids, and a new declaration gets one that no lock has.
class Hierarchy {
 public:
  using Ids = std::set<std::string>;

  Hierarchy(const Ledger& ledger, const Analysis& analysis);

  // Empty for 0.
  std::string IdOf(Identity declaration) const;
  std::string IdIn(TermId token, uint32_t property) const;
  bool IsNew(Identity declaration) const;

  // These are empty where nothing is known.
  std::string OwnerThen(const std::string& id) const;
  std::string OwnerNow(TermId token) const;
  // One for each copy.
  Ids OwnersNow(const std::string& id) const;
  bool HasMoved(Identity declaration) const { return moved_.contains(declaration); }
  bool has_moves() const { return !moved_.empty(); }

  // The class itself is among them.
  const Ids& AncestorsThen(const std::string& id);
  const Ids& AncestorsNow(const std::string& id);
  // Whether one is or was the other's ancestor.
  bool AreRelated(const std::string& a, const std::string& b);

 private:
  struct Graph {
    std::map<std::string, std::vector<std::string>> supertypes;
    std::map<std::string, Ids> ancestors;
  };

  const Ids& Ancestors(Graph& graph, const std::string& id) const;

  const Ledger& ledger_;
  const Analysis& analysis_;
  absl::flat_hash_set<Identity> moved_;
  Graph then_;
  // Made on first use, which most edits never come to.
  std::optional<Graph> now_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_BINDING_HIERARCHY_H_
