#include "engine/synthesis/shapes.h"

#include <algorithm>

namespace refsynth {

uint32_t CountNames(const Shape& shape) {
  return static_cast<uint32_t>(std::count_if(shape.begin(), shape.end(),
                                             [](const Piece& piece) { return piece.is_name(); }));
}

Shapes::List Shapes::Expand(const Form& form, uint32_t names) {
  if (form.back().kind == Piece::Kind::kReference) return References(form.back().value, names);
  std::vector<Shape> shapes;
  Shape prefix;
  Complete(form, 0, names, prefix, shapes);
  return Keep(std::move(shapes));
}

Shapes::List Shapes::References(spec::SortId sort, uint32_t names) {
  List& known = references_[{sort, names}];
  if (known != nullptr) return known;
  std::vector<Shape> shapes;
  const List all = OfSort(sort, names);
  for (const Shape& shape : *all) {
    const Piece& outermost = shape.back();
    if (!outermost.is_name() && grammar_.RoleOf(outermost.value) != Grammar::Role::kReference) {
      continue;
    }
    budget_.Allocate(shape.size() * sizeof(Piece));
    bytes_ += shape.size() * sizeof(Piece);
    Shape& copy = shapes.emplace_back(shape);
    std::find_if(copy.rbegin(), copy.rend(), [](const Piece& piece) {
      return piece.is_name();
    })->kind = Piece::Kind::kName;
  }
  return known = Keep(std::move(shapes));
}

Shapes::List Shapes::OfSort(spec::SortId sort, uint32_t names) {
  const Key key(sort, names);
  if (const auto known = of_sort_.find(key); known != of_sort_.end()) return known->second;
  if (!unfinished_.insert(key).second) {
    ++cuts_;
    return Keep({});
  }
  const uint64_t earlier_cuts = cuts_;
  std::vector<Shape> shapes;
  const spec::Sort::Kind kind = grammar_.spec().sorts[sort].kind;
  if (kind == spec::Sort::Kind::kString && names == 1) shapes = {{{Piece::Kind::kQualifier}}};
  if (kind == spec::Sort::Kind::kList && names == 0) shapes = {{{Piece::Kind::kApply, spec::kNil}}};
  const std::vector<Grammar::Production>& productions = grammar_.ProductionsOf(sort);
  for (const Grammar::Production& production : productions) {
    const Grammar::Role role = grammar_.RoleOf(production.constructor);
    if (choice_ == Choice::kPlain && role != grammar_.RoleOf(productions[0].constructor)) break;
    Form form;
    for (const spec::SortId argument : *production.arguments) {
      form.push_back({Piece::Kind::kOpen, argument});
    }
    form.push_back({Piece::Kind::kApply, production.constructor});
    Shape prefix;
    Complete(form, 0, names, prefix, shapes);
  }
  unfinished_.erase(key);
  List list = Keep(std::move(shapes));
  if (cuts_ == earlier_cuts || unfinished_.empty()) of_sort_[key] = list;
  return list;
}

void Shapes::Complete(const Form& form, size_t next, uint32_t names, Shape& prefix,
                      std::vector<Shape>& out) {
  if (next == form.size()) {
    if (names != 0) return;
    const size_t bytes = sizeof(Shape) + prefix.size() * sizeof(Piece);
    budget_.Step();
    budget_.Allocate(bytes);
    bytes_ += bytes;
    out.push_back(prefix);
    return;
  }
  uint32_t reserved = 0;
  for (size_t later = next + 1; later < form.size(); ++later) reserved += FewestNames(form[later]);
  const Piece& piece = form[next];
  const size_t size = prefix.size();
  for (uint32_t own = FewestNames(piece); own + reserved <= names; ++own) {
    if (piece.kind != Piece::Kind::kOpen) {
      prefix.push_back(piece);
      Complete(form, next + 1, names - own, prefix, out);
      prefix.resize(size);
      return;
    }
    const List parts = OfSort(piece.value, own);
    for (const Shape& part : *parts) {
      if (choice_ == Choice::kAll && RepeatsQualifier(prefix, part, form.back())) continue;
      prefix.insert(prefix.end(), part.begin(), part.end());
      Complete(form, next + 1, names - own, prefix, out);
      prefix.resize(size);
    }
  }
}

// Nested casts and the like would multiply the shapes without adding a reference that anyone wants.
bool Shapes::RepeatsQualifier(const Shape& prefix, const Shape& part, const Piece& root) const {
  budget_.Step();
  return std::any_of(part.begin(), part.end(), [&](const Piece& piece) {
    return piece.kind == Piece::Kind::kApply &&
           grammar_.RoleOf(piece.value) == Grammar::Role::kQualifier &&
           (piece == root || std::find(prefix.begin(), prefix.end(), piece) != prefix.end());
  });
}

uint32_t Shapes::FewestNames(const Piece& piece) const {
  if (piece.kind == Piece::Kind::kOpen) return grammar_.FewestNames(piece.value);
  return piece.is_name() ? 1 : 0;
}

Shapes::List Shapes::Keep(std::vector<Shape> shapes) {
  std::stable_sort(shapes.begin(), shapes.end(),
                   [](const Shape& a, const Shape& b) { return a.size() < b.size(); });
  return std::make_shared<const std::vector<Shape>>(std::move(shapes));
}

}  // namespace refsynth
