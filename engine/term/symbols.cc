#include "engine/term/symbols.h"

#include <algorithm>
#include <functional>

namespace refsynth {
namespace {

size_t HashText(std::string_view text) { return std::hash<std::string_view>()(text); }

}  // namespace

Symbol SymbolTable::Intern(std::string_view text) {
  const size_t hash = HashText(text);
  if (const std::optional<Symbol> known = Find(text, hash)) return *known;
  const Symbol symbol = size();
  if (ends_.size() * 2 >= slots_.size()) {
    slots_.assign(std::max<size_t>(16, slots_.size() * 2), 0);
    for (Symbol old = first_; old < symbol; ++old) Insert(old, HashText(Text(old)));
  }
  pool_.append(text);
  ends_.push_back(static_cast<uint32_t>(pool_.size()));
  Insert(symbol, hash);
  return symbol;
}

std::optional<Symbol> SymbolTable::Find(std::string_view text) const {
  return Find(text, HashText(text));
}

std::string_view SymbolTable::Text(Symbol symbol) const {
  if (symbol < first_) return base_->Text(symbol);
  const uint32_t index = symbol - first_;
  const uint32_t start = index == 0 ? 0 : ends_[index - 1];
  return {pool_.data() + start, ends_[index] - start};
}

std::optional<Symbol> SymbolTable::Find(std::string_view text, size_t hash) const {
  if (!slots_.empty()) {
    const size_t mask = slots_.size() - 1;
    for (size_t at = hash & mask; slots_[at] != 0; at = (at + 1) & mask) {
      if (Text(slots_[at] - 1) == text) return slots_[at] - 1;
    }
  }
  return base_ == nullptr ? std::nullopt : base_->Find(text, hash);
}

void SymbolTable::Insert(Symbol symbol, size_t hash) {
  const size_t mask = slots_.size() - 1;
  size_t at = hash & mask;
  while (slots_[at] != 0) at = (at + 1) & mask;
  slots_[at] = symbol + 1;
}

}  // namespace refsynth
