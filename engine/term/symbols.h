#ifndef REFSYNTH_ENGINE_TERM_SYMBOLS_H_
#define REFSYNTH_ENGINE_TERM_SYMBOLS_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace refsynth {

// An interned string. Symbols count up from 0.
using Symbol = uint32_t;

// Interns strings. A table may extend a frozen one, so that a job shares its spec's symbols.
class SymbolTable {
 public:
  SymbolTable() = default;
  // `base` must outlive this table and not change.
  explicit SymbolTable(const SymbolTable* base) : base_(base), first_(base->size()) {}

  Symbol Intern(std::string_view text);
  std::optional<Symbol> Find(std::string_view text) const;
  // Valid until the next Intern.
  std::string_view Text(Symbol symbol) const;

  uint32_t size() const { return first_ + static_cast<uint32_t>(ends_.size()); }
  size_t bytes() const { return pool_.size() + (ends_.size() + slots_.size()) * sizeof(uint32_t); }

 private:
  std::optional<Symbol> Find(std::string_view text, size_t hash) const;
  void Insert(Symbol symbol, size_t hash);

  const SymbolTable* base_ = nullptr;
  uint32_t first_ = 0;
  std::string pool_;
  std::vector<uint32_t> ends_;
  // Open addressing over symbol + 1. Keys stay in the pool, so a table copies as three arrays.
  std::vector<uint32_t> slots_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_TERM_SYMBOLS_H_
