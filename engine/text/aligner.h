// Pairs the nodes of two versions, from coarse to fine and from sure to likely. Where it is in
// doubt, it pairs nothing.
#ifndef REFSYNTH_ENGINE_TEXT_ALIGNER_H_
#define REFSYNTH_ENGINE_TEXT_ALIGNER_H_

#include <map>
#include <set>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "engine/text/forest.h"
#include "engine/text/likeness.h"

namespace refsynth {

class Aligner {
 public:
  Aligner(Forest& earlier, Forest& later, Budget& budget);

  // Sets the nodes' partners.
  void Run();

 private:
  using Id = Forest::Id;
  using Ids = std::vector<Id>;
  using Key = uint64_t Forest::Item::*;
  // Some nodes of each version.
  struct Sides {
    Ids earlier;
    Ids later;
  };
  struct Match {
    double score;
    Id earlier;
    Id later;
  };

  // aligner.cc: from the roots down.
  void PairFiles();
  void Pair(Id one, Id other);
  void Descend();
  void PairChildren(Id one, Id other);
  void PairInList(Id one, Id other);
  void PairEqual(const Sides& elements);
  void PairNamesakes(const Sides& elements);
  bool PairAlikeInLists();
  double ScoreInList(Id one, Id other, bool is_in_same_gap);
  // Pairs those that the edit has put into others, or taken out of them.
  void PairWrapped(const Sides& outermost, Key key);
  Sides Free(Sides nodes) const;
  // Best first. Of two with one score, the first counts.
  bool PairBest(std::vector<Match> matches);

  // moved_code.cc: across lists and files.
  bool PairMovedMembers(bool must_be_equal);
  double ScoreOfMove(Id one, Id other);
  void PairDeclarationAround(Id one, Id other);
  void PairMovedCode();
  bool IsLikelyMove(Id one, Id other) const;

  Forest& earlier_;
  Forest& later_;
  Budget& budget_;
  Likeness likeness_;
  // Pairs whose children have not been looked at, and lists that have elements without partners.
  std::vector<std::pair<Id, Id>> pending_;
  std::vector<std::pair<Id, Id>> open_lists_;
  Sides members_;
  absl::flat_hash_set<uint64_t> earlier_member_contents_;
  absl::flat_hash_set<uint64_t> later_member_contents_;
  // Each name without a partner, after its host.
  std::set<std::pair<Id, uint64_t>> deleted_names_;
  std::set<std::pair<Id, uint64_t>> added_names_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_TEXT_ALIGNER_H_
