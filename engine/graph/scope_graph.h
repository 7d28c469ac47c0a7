#ifndef REFSYNTH_ENGINE_GRAPH_SCOPE_GRAPH_H_
#define REFSYNTH_ENGINE_GRAPH_SCOPE_GRAPH_H_

#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "engine/graph/library.h"
#include "engine/graph/vocabulary.h"
#include "engine/term/terms.h"

namespace refsynth {

// The key by which a datum is indexed: the leftmost leaf of the subterm that `path` leads to. It
// may be a variable.
TermId KeyLeaf(const Terms& terms, TermId term, std::span<const uint32_t> path);

// Scopes with their edges, indexed data, and the count of constraints that may still extend them.
// All of it lives in the heap. A library's scopes are read into it as queries reach them.
class ScopeGraph {
 public:
  // What introduced a scope. That is the first datum with the scope as a column, which is how a
  // spec declares a class or module. If there is no such datum, it is the first edge into the
  // scope.
  struct Opener {
    TermId scope = 0;
    TermId datum = 0;
  };

  ScopeGraph(Terms& terms, const Vocabulary& vocabulary, const Library* library,
             const Budget& budget);

  TermId NewScope() { return NewScope(0, 0); }
  TermId LibraryScope(std::string_view key);
  bool IsLibrary(TermId scope) const { return terms_.Has(scope, header::kLibrary); }
  bool IsLibraryRoot(TermId scope) const {
    return IsLibrary(scope) && library_->IsRoot(LibraryKey(scope));
  }
  std::string_view LibraryKey(TermId scope) const {
    return terms_.symbols().Text(terms_[scope + kOpenerScope]);
  }

  void AddEdge(TermId source, spec::LabelId label, TermId target);
  // Returns the datum's key leaf.
  TermId AddDatum(TermId scope, spec::LabelId relation, TermId datum);

  // Reads a library's scope into the graph. Call it before using the functions below on a scope.
  void Load(TermId scope) {
    if (terms_.Has(scope, kUnloaded)) LoadEdges(scope);
  }
  // False only if the scope has nothing under `label`, and never will.
  bool MayHave(TermId scope, spec::LabelId label) const {
    return (terms_[scope + kLabelBits] & Bit(label)) != 0 || terms_[scope + kHoldCount] != 0;
  }
  bool IsOpen(TermId scope, spec::LabelId label) const;
  bool IsClosed(TermId scope) const { return terms_[scope + kHoldCount] == 0; }

  // These append to `out`, oldest first.
  void Targets(TermId scope, spec::LabelId label, std::vector<TermId>& out) const;
  // Appends the data whose key equals `key`, and perhaps others. If `key` is 0, it appends them
  // all.
  void Data(TermId scope, spec::LabelId relation, TermId key, std::vector<TermId>& out);

  // Calls visit(label, target or datum) for all that the scope has so far.
  template <typename Visit>
  void ForEachEntry(TermId scope, Visit visit) const {
    for (Address bucket = terms_[scope + kBuckets]; bucket != 0; bucket = terms_[bucket + kNext]) {
      for (Address at = terms_[bucket + kEntries]; at != 0; at = terms_[at + kNext]) {
        visit(terms_[bucket + kLabel], terms_[at + kValue]);
      }
    }
  }
  // Oldest first, without the library's.
  std::vector<TermId> Scopes() const;
  Opener OpenerOf(TermId scope) const;

  void Hold(TermId scope, LabelSetId labels, uint32_t count);
  // Appends to `woken` what waited on a label that is closed now.
  void Release(TermId scope, LabelSetId labels, std::vector<Address>& woken);
  void Await(TermId scope, spec::LabelId label, Address waiter);

  // May be null.
  const Library* library() const { return library_; }

 private:
  friend class Resolver;
  friend class Shortcuts;

  static constexpr uint32_t kUnloaded = 1U << 7;
  static constexpr uint32_t kAwaited = 1U << 8;
  // A bucket of up to this many entries is scanned; a larger one has a hash index.
  static constexpr uint32_t kScanLimit = 8;

  enum ScopeField : uint32_t {
    kLabelBits = 1,
    kHoldCount,
    kBuckets,
    kVisit,  // The query on whose current path the scope lies.
    kHolds,
    kShortcut,
    kOpenerScope,  // For a library scope, its key.
    kOpenerDatum,
    kPrevious,
  };
  // Buckets, entries, holds and waiters are lists, newest first.
  enum ListField : uint32_t { kNext, kValue };
  enum BucketField : uint32_t { kLabel = 1, kEntries, kSize, kIndex, kWaiters };
  enum EntryField : uint32_t { kKey = 2, kNextWithKey };
  enum HoldField : uint32_t { kCount = 2 };

  static uint32_t Bit(spec::LabelId label) { return 1U << (label % 32); }
  // A hash of a leaf; 0 for a variable, which may become any key.
  uint32_t KeyOf(TermId leaf) const;

  TermId NewScope(uint32_t flags, Symbol library_key);
  Address FindBucket(TermId scope, spec::LabelId label) const {
    Address bucket = terms_[scope + kBuckets];
    while (bucket != 0 && terms_[bucket + kLabel] != label) bucket = terms_[bucket + kNext];
    return bucket;
  }
  Address EnsureBucket(TermId scope, spec::LabelId label);
  void AddEntry(Address bucket, TermId value, uint32_t key);
  void IndexEntry(Address bucket, Address entry);
  bool HasEdge(Address bucket, TermId target) const;
  void NoteOpener(TermId opened, Opener opener);
  void LoadEdges(TermId scope);
  void LibraryData(TermId scope, spec::LabelId relation, TermId key, std::vector<TermId>& out);

  Terms& terms_;
  const Vocabulary& vocabulary_;
  const Library* library_;
  const Budget& budget_;
  Address last_scope_;
  Address library_scopes_;
  // What the library has answered under a mark, by the scope's key, the relation and the name's
  // key. An Undo takes it out of the heap, and a search would ask again and again.
  absl::flat_hash_map<std::tuple<Symbol, spec::LabelId, uint32_t>, Tree> data_of_trials_;
  absl::flat_hash_map<Symbol, std::vector<Library::Edge>> edges_of_trials_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_GRAPH_SCOPE_GRAPH_H_
