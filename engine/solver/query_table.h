#ifndef REFSYNTH_ENGINE_SOLVER_QUERY_TABLE_H_
#define REFSYNTH_ENGINE_SOLVER_QUERY_TABLE_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/solver/code.h"

namespace refsynth {

// Remembers the results of queries. A query is answered only once the edges that it passes are
// closed, so it gives the same whenever it is asked again with the same scope and name.
class QueryTable {
 public:
  struct Key {
    uint32_t query = 0;
    TermId scope = 0;
    // The kind and the value of its one capture, if it has any.
    uint32_t capture = 0;

    friend bool operator==(const Key&, const Key&) = default;
  };

  explicit QueryTable(const Code& code) : code_(code), records_(code.queries.size()) {}

  // Nothing if the table is not for this query. `terms` are the scope, the result and the captures.
  std::optional<Key> KeyOf(uint32_t query, const Terms& heap, std::span<const TermId> terms) const;
  // 0 if it is not there.
  TermId Find(const Key& key);
  // The result must be older than any mark.
  void Add(const Key& key, TermId result, uint64_t steps);

 private:
  struct Slot {
    Key key;
    TermId result = 0;
  };
  // In steps: what the table has saved a query, less what looking has cost.
  struct Record {
    int64_t gain = 0;
    uint32_t usual_steps = 0;
  };

  Slot& SlotOf(const Key& key);

  const Code& code_;
  std::vector<Record> records_;
  // A later entry takes the place of an earlier one. Bodies are solved file by file, so the recent
  // ones are those that recur, and a small table stays in the processor's cache.
  std::vector<Slot> slots_;
  size_t additions_ = 0;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_SOLVER_QUERY_TABLE_H_
