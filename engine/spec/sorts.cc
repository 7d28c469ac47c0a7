#include "engine/spec/sorts.h"

#include <array>
#include <set>
#include <utility>

namespace refsynth::spec {
namespace {

// In the order of their ids.
constexpr auto kBuiltInSorts = std::to_array<std::pair<std::string_view, Sort::Kind>>({
    {"?", Sort::Kind::kUnknown},
    {"int", Sort::Kind::kInt},
    {"string", Sort::Kind::kString},
    {"scope", Sort::Kind::kScope},
    {"path", Sort::Kind::kPath},
    {"label", Sort::Kind::kLabel},
    {"occurrence", Sort::Kind::kOccurrence},
    {"astId", Sort::Kind::kAstId},
});

}  // namespace

std::optional<Sort::Kind> BuiltInSortKind(std::string_view word) {
  if (word == "list") return Sort::Kind::kList;
  for (const auto& [name, kind] : kBuiltInSorts) {
    if (word == name) return kind;
  }
  return std::nullopt;
}

SortTable::SortTable(std::vector<Sort>& sorts) : sorts_(sorts) {
  for (const auto& [name, kind] : kBuiltInSorts) Intern({kind, std::string(name), {}});
}

SortId SortTable::BuiltIn(Sort::Kind kind) const {
  SortId id = 0;
  while (sorts_[id].kind != kind) ++id;
  return id;
}

SortId SortTable::Named(std::string_view name) {
  return Intern({Sort::Kind::kNamed, std::string(name), {}});
}

SortId SortTable::List(SortId element) {
  return Intern({Sort::Kind::kList, "list(" + sorts_[element].name + ")", {element}});
}

SortId SortTable::Tuple(std::span<const SortId> elements) {
  if (elements.size() == 1) return elements[0];
  std::string name = "(";
  for (const SortId element : elements) {
    if (name.size() > 1) name += " * ";
    name += sorts_[element].name;
  }
  return Intern({Sort::Kind::kTuple, name + ")", {elements.begin(), elements.end()}});
}

SortId SortTable::Intern(Sort sort) {
  const auto [entry, added] = ids_.try_emplace(sort.name, sorts_.size());
  if (added) sorts_.push_back(std::move(sort));
  return entry->second;
}

Inference::Type Inference::Compound(Sort::Kind kind, std::vector<Type> elements) {
  const Type type = kInferred + static_cast<Type>(nodes_.size());
  nodes_.push_back({kind, type, 0, std::move(elements)});
  return type;
}

Inference::Type Inference::Find(Type type) {
  Type found = type;
  while (IsInferred(found) && NodeOf(found).same_as != found) found = NodeOf(found).same_as;
  while (type != found) type = std::exchange(NodeOf(type).same_as, found);
  return found;
}

bool Inference::IsFree(Type found) {
  return IsInferred(found) && NodeOf(found).kind == Sort::Kind::kUnknown;
}

Sort::Kind Inference::KindOf(Type type) {
  type = Find(type);
  return IsInferred(type) ? NodeOf(type).kind : sorts_[type].kind;
}

const std::vector<Inference::Type>& Inference::ElementsOf(Type type) {
  type = Find(type);
  return IsInferred(type) ? NodeOf(type).elements : sorts_[type].elements;
}

SortId Inference::SortOf(Type type) {
  type = Find(type);
  return IsInferred(type) ? kUnknownSort : type;
}

// Fails if the value contains the variable.
bool Inference::Bind(Type variable, Type value) {
  if (IsInferred(value) && !IsFree(value)) {
    ++visits_;
    std::vector<Type> pending = {value};
    while (!pending.empty()) {
      const Type part = Find(pending.back());
      pending.pop_back();
      if (part == variable) return false;
      if (!IsInferred(part) || std::exchange(NodeOf(part).last_visit, visits_) == visits_) continue;
      pending.insert(pending.end(), NodeOf(part).elements.begin(), NodeOf(part).elements.end());
    }
  }
  NodeOf(variable).same_as = value;
  return true;
}

bool Inference::Unify(Type left, Type right) {
  std::vector<std::pair<Type, Type>> pending;
  // Shared parts would otherwise be compared exponentially often.
  std::set<std::pair<Type, Type>> compared;
  while (true) {
    left = Find(left);
    right = Find(right);
    if (IsFree(right)) std::swap(left, right);
    if (left != right && IsFree(left)) {
      if (!Bind(left, right)) return false;
    } else if (left != right && left != kUnknownSort && right != kUnknownSort &&
               compared.emplace(left, right).second) {
      const std::vector<Type>& lefts = ElementsOf(left);
      const std::vector<Type>& rights = ElementsOf(right);
      if (KindOf(left) != KindOf(right) || KindOf(left) == Sort::Kind::kNamed ||
          lefts.size() != rights.size()) {
        return false;
      }
      for (size_t index = 0; index < lefts.size(); ++index) {
        pending.emplace_back(lefts[index], rights[index]);
      }
    }
    if (pending.empty()) return true;
    std::tie(left, right) = pending.back();
    pending.pop_back();
  }
}

std::string Inference::Describe(Type type) {
  std::string out;
  AppendDescription(type, out);
  return out;
}

void Inference::AppendDescription(Type type, std::string& out) {
  constexpr size_t kMaxLength = 200;
  type = Find(type);
  if (out.size() > kMaxLength) {
    out += "...";
  } else if (!IsInferred(type) || IsFree(type)) {
    out += sorts_[SortOf(type)].name;
  } else {
    out += KindOf(type) == Sort::Kind::kList ? "list(" : "(";
    std::string_view separator;
    for (const Type element : ElementsOf(type)) {
      out += std::exchange(separator, " * ");
      AppendDescription(element, out);
      if (out.ends_with("...")) break;
    }
    out += ")";
  }
}

}  // namespace refsynth::spec
