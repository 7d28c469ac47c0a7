#include "engine/graph/scope_graph.h"

#include <algorithm>
#include <string>

#include "engine/graph/import.h"

namespace refsynth {

TermId KeyLeaf(const Terms& terms, TermId term, std::span<const uint32_t> path) {
  term = terms.Deref(term);
  for (const uint32_t index : path) {
    if (index >= terms.Arity(term)) break;
    term = terms.Argument(term, index);
  }
  while (terms.Arity(term) > 0) term = terms.Argument(term, 0);
  return term;
}

ScopeGraph::ScopeGraph(Terms& terms, const Vocabulary& vocabulary, const Library* library,
                       const Budget& budget)
    : terms_(terms),
      vocabulary_(vocabulary),
      library_(library),
      budget_(budget),
      last_scope_(terms.Add({0})),
      library_scopes_(terms.Add({0})) {}

TermId ScopeGraph::NewScope(uint32_t flags, Symbol library_key) {
  const TermId scope = terms_.Add({header::Of(TermKind::kScope) | header::kGround | flags, 0, 0, 0,
                                   0, 0, 0, library_key, 0, terms_[last_scope_]});
  if (flags == 0) terms_.Set(last_scope_, scope);
  return scope;
}

TermId ScopeGraph::LibraryScope(std::string_view key) {
  if (library_ == nullptr) return NewScope();
  const Symbol symbol = terms_.symbols().Intern(key);
  HeapMap scopes(terms_, library_scopes_);
  TermId scope = scopes.Get(symbol);
  if (scope == 0) {
    scope = NewScope(header::kLibrary | kUnloaded, symbol);
    scopes.Put(symbol, scope);
  }
  return scope;
}

void ScopeGraph::AddEdge(TermId source, spec::LabelId label, TermId target) {
  const Address bucket = EnsureBucket(source, label);
  if (HasEdge(bucket, target)) return;
  AddEntry(bucket, target, target);
  if (terms_[target + kOpenerScope] == 0) NoteOpener(target, {source, 0});
}

TermId ScopeGraph::AddDatum(TermId scope, spec::LabelId relation, TermId datum) {
  datum = terms_.Deref(datum);
  const TermId leaf = KeyLeaf(terms_, datum, vocabulary_.KeyPath(relation));
  AddEntry(EnsureBucket(scope, relation), datum, KeyOf(leaf));
  if (terms_.IsString(leaf)) {
    for (uint32_t index = 0; index < terms_.Arity(datum); ++index) {
      const TermId column = terms_.Argument(datum, index);
      if (terms_.IsScope(column) && column != scope) NoteOpener(column, {scope, datum});
    }
  }
  return leaf;
}

bool ScopeGraph::IsOpen(TermId scope, spec::LabelId label) const {
  if (IsClosed(scope)) return false;
  for (Address hold = terms_[scope + kHolds]; hold != 0; hold = terms_[hold + kNext]) {
    if (terms_[hold + kCount] != 0 && vocabulary_.Contains(terms_[hold + kValue], label)) {
      return true;
    }
  }
  return false;
}

void ScopeGraph::Targets(TermId scope, spec::LabelId label, std::vector<TermId>& out) const {
  const Address bucket = FindBucket(scope, label);
  if (bucket == 0) return;
  const auto first = static_cast<ptrdiff_t>(out.size());
  for (Address at = terms_[bucket + kEntries]; at != 0; at = terms_[at + kNext]) {
    out.push_back(terms_[at + kValue]);
  }
  std::reverse(out.begin() + first, out.end());
}

void ScopeGraph::Data(TermId scope, spec::LabelId relation, TermId key, std::vector<TermId>& out) {
  if (IsLibrary(scope)) return LibraryData(scope, relation, key, out);
  if (key == 0) return Targets(scope, relation, out);
  const Address bucket = FindBucket(scope, relation);
  if (bucket == 0) return;
  const auto first = static_cast<ptrdiff_t>(out.size());
  const uint32_t wanted = KeyOf(key);
  if (terms_[bucket + kIndex] == 0) {
    for (Address at = terms_[bucket + kEntries]; at != 0; at = terms_[at + kNext]) {
      if (terms_[at + kKey] == wanted || terms_[at + kKey] == 0) out.push_back(terms_[at + kValue]);
    }
  } else {
    // Merged by age with the data whose key was still unknown when they were added.
    const HeapMap index(terms_, bucket + kIndex);
    for (Address keyed = index.Get(wanted), loose = index.Get(0); (keyed | loose) != 0;) {
      Address& newer = keyed > loose ? keyed : loose;
      out.push_back(terms_[newer + kValue]);
      newer = terms_[newer + kNextWithKey];
    }
  }
  std::reverse(out.begin() + first, out.end());
}

std::vector<TermId> ScopeGraph::Scopes() const {
  std::vector<TermId> scopes;
  for (TermId scope = terms_[last_scope_]; scope != 0; scope = terms_[scope + kPrevious]) {
    scopes.push_back(scope);
  }
  std::reverse(scopes.begin(), scopes.end());
  return scopes;
}

ScopeGraph::Opener ScopeGraph::OpenerOf(TermId scope) const {
  if (IsLibrary(scope)) return {};
  return {terms_[scope + kOpenerScope], terms_[scope + kOpenerDatum]};
}

void ScopeGraph::Hold(TermId scope, LabelSetId labels, uint32_t count) {
  terms_.Set(scope + kHoldCount, terms_[scope + kHoldCount] + count);
  Address spare = 0;
  for (Address hold = terms_[scope + kHolds]; hold != 0; hold = terms_[hold + kNext]) {
    if (terms_[hold + kValue] == labels) {
      return terms_.Set(hold + kCount, terms_[hold + kCount] + count);
    }
    if (terms_[hold + kCount] == 0) spare = hold;
  }
  if (spare == 0) {
    return terms_.Set(scope + kHolds, terms_.Add({terms_[scope + kHolds], labels, count}));
  }
  terms_.Set(spare + kValue, labels);
  terms_.Set(spare + kCount, count);
}

void ScopeGraph::Release(TermId scope, LabelSetId labels, std::vector<Address>& woken) {
  Address hold = terms_[scope + kHolds];
  while (terms_[hold + kValue] != labels) hold = terms_[hold + kNext];
  terms_.Set(scope + kHoldCount, terms_[scope + kHoldCount] - 1);
  terms_.Set(hold + kCount, terms_[hold + kCount] - 1);
  if (terms_[hold + kCount] != 0 || !terms_.Has(scope, kAwaited)) return;
  for (Address bucket = terms_[scope + kBuckets]; bucket != 0; bucket = terms_[bucket + kNext]) {
    if (terms_[bucket + kWaiters] == 0 || IsOpen(scope, terms_[bucket + kLabel])) continue;
    for (Address at = terms_[bucket + kWaiters]; at != 0; at = terms_[at + kNext]) {
      woken.push_back(terms_[at + kValue]);
    }
    terms_.Set(bucket + kWaiters, 0);
  }
}

void ScopeGraph::Await(TermId scope, spec::LabelId label, Address waiter) {
  const Address bucket = EnsureBucket(scope, label);
  terms_.Set(bucket + kWaiters, terms_.Add({terms_[bucket + kWaiters], waiter}));
  if (!terms_.Has(scope, kAwaited)) terms_.Set(scope, terms_[scope] | kAwaited);
}

uint32_t ScopeGraph::KeyOf(TermId leaf) const {
  const TermKind kind = terms_.Kind(leaf);
  if (kind == TermKind::kVariable) return 0;
  const uint32_t value = kind == TermKind::kApply   ? terms_.Constructor(leaf)
                         : kind == TermKind::kScope ? leaf
                                                    : terms_.Payload(leaf);
  return value << 3 | header::Of(kind);
}

Address ScopeGraph::EnsureBucket(TermId scope, spec::LabelId label) {
  Address bucket = FindBucket(scope, label);
  if (bucket == 0) {
    bucket = terms_.Add({terms_[scope + kBuckets], label, 0, 0, 0, 0});
    terms_.Set(scope + kBuckets, bucket);
    terms_.Set(scope + kLabelBits, terms_[scope + kLabelBits] | Bit(label));
  }
  return bucket;
}

void ScopeGraph::AddEntry(Address bucket, TermId value, uint32_t key) {
  const Address entry = terms_.Add({terms_[bucket + kEntries], value, key, 0});
  terms_.Set(bucket + kEntries, entry);
  terms_.Set(bucket + kSize, terms_[bucket + kSize] + 1);
  if (terms_[bucket + kIndex] != 0) return IndexEntry(bucket, entry);
  if (terms_[bucket + kSize] <= kScanLimit) return;
  std::vector<Address> entries;
  for (Address at = entry; at != 0; at = terms_[at + kNext]) entries.push_back(at);
  for (; !entries.empty(); entries.pop_back()) IndexEntry(bucket, entries.back());
}

void ScopeGraph::IndexEntry(Address bucket, Address entry) {
  HeapMap index(terms_, bucket + kIndex);
  terms_.Set(entry + kNextWithKey, index.Get(terms_[entry + kKey]));
  index.Put(terms_[entry + kKey], entry);
}

bool ScopeGraph::HasEdge(Address bucket, TermId target) const {
  if (terms_[bucket + kIndex] != 0) return HeapMap(terms_, bucket + kIndex).Get(target) != 0;
  for (Address at = terms_[bucket + kEntries]; at != 0; at = terms_[at + kNext]) {
    if (terms_[at + kValue] == target) return true;
  }
  return false;
}

void ScopeGraph::NoteOpener(TermId opened, Opener opener) {
  if (IsLibrary(opened) || terms_[opened + kOpenerDatum] != 0) return;
  terms_.Set(opened + kOpenerScope, opener.scope);
  terms_.Set(opened + kOpenerDatum, opener.datum);
}

void ScopeGraph::LoadEdges(TermId scope) {
  terms_.Set(scope, terms_[scope] & ~kUnloaded);
  const auto [edges, is_new] = edges_of_trials_.try_emplace(terms_[scope + kOpenerScope]);
  if (is_new) edges->second = library_->Edges(LibraryKey(scope));
  for (const Library::Edge& edge : edges->second) {
    const std::optional<spec::LabelId> label = vocabulary_.FindLabel(edge.label);
    if (!label)
      throw Error(ErrorKind::kBadSpec, "the spec lacks the library's label " + edge.label);
    AddEdge(scope, *label, LibraryScope(edge.target));
  }
  if (!terms_.has_mark()) edges_of_trials_.erase(edges);
  // Which relations it has is known only by asking.
  terms_.Set(scope + kLabelBits, UINT32_MAX);
}

// The bucket's index remembers each answer as a count and the data; key 0 stands for all of them.
void ScopeGraph::LibraryData(TermId scope, spec::LabelId relation, TermId key,
                             std::vector<TermId>& out) {
  constexpr size_t kMostOfTrials = 50'000;
  const bool named = key != 0 && terms_.IsString(key);
  const uint32_t wanted = named ? KeyOf(key) : 0;
  HeapMap answers(terms_, EnsureBucket(scope, relation) + kIndex);
  Address answer = answers.Get(wanted);
  if (answer == 0) {
    const auto [entry, is_new] =
        data_of_trials_.try_emplace({terms_[scope + kOpenerScope], relation, wanted});
    Tree& tree = entry->second;
    if (is_new) {
      library_->Data(LibraryKey(scope), vocabulary_.spec().labels[relation].name,
                     named ? std::optional(terms_.Text(key)) : std::nullopt, tree);
    }
    const ImportOptions options{
        .indexed = false,
        .library_scope = [this](std::string_view scope_key) { return LibraryScope(scope_key); }};
    const std::vector<TermId> data = Import(tree, options, vocabulary_, terms_, budget_).roots;
    answer = terms_.Add({static_cast<uint32_t>(data.size())});
    for (const TermId datum : data) terms_.Add({datum});
    answers.Put(wanted, answer);
    if (!terms_.has_mark() || data_of_trials_.size() > kMostOfTrials) data_of_trials_.erase(entry);
  }
  for (uint32_t index = 1; index <= terms_[answer]; ++index) out.push_back(terms_[answer + index]);
}

}  // namespace refsynth
