#include "languages/java/library/symbols.h"

#include <algorithm>
#include <deque>
#include <set>

#include "absl/strings/ascii.h"
#include "languages/java/library/signature.h"

namespace refsynth::languages::java {
namespace {

std::string Replaced(std::string_view text, char from, char to) {
  std::string copy(text);
  std::ranges::replace(copy, from, to);
  return copy;
}

std::string Spelled(const TypeSignature& type) {
  if (type.tag == '[') return Spelled(type.parts[0]) + "[]";
  if (type.tag == 'L') return Replaced(WithDots(type.name), '$', '.');
  return std::string(PrimitiveKeyword(type.tag));
}

// The dots of a symbol do not tell packages from enclosing classes.
const ClassFile* FindBySymbol(const ClassSource& classes, std::string_view symbol) {
  constexpr int kDeepestMember = 255;
  std::string name = WithSlashes(symbol);
  for (int depth = 0; depth < kDeepestMember; ++depth) {
    const ClassFile* const file = classes.Find(name);
    if (file != nullptr && SymbolOf(*file) == symbol) return file;
    const size_t slash = name.rfind('/');
    if (slash == std::string::npos) break;
    name[slash] = '$';
  }
  return nullptr;
}

}  // namespace

const ImplicitMethod* ImplicitMethodOf(std::string_view symbol) {
  for (const ImplicitMethod& method : kImplicitMethods) {
    if (symbol.ends_with(method.symbol.substr(method.symbol.find('#')))) return &method;
  }
  return nullptr;
}

std::string WithDots(std::string_view name) { return Replaced(name, '/', '.'); }

std::string WithSlashes(std::string_view name) { return Replaced(name, '.', '/'); }

std::string_view PrimitiveKeyword(char tag) {
  constexpr std::string_view kTags = "ZBSCIJFD";
  constexpr std::array<std::string_view, kTags.size()> kNames = {
      "boolean", "byte", "short", "char", "int", "long", "float", "double"};
  const size_t index = kTags.find(tag);
  return index < kNames.size() ? kNames[index] : std::string_view();
}

std::string_view SimpleName(const ClassFile& file) {
  const std::string_view name = file.name;
  const size_t start = file.outer.empty() ? PackageOf(name).size() : file.outer.size() + 1;
  return name.substr(std::min(start, name.size()));
}

std::string SymbolOfBinaryName(std::string_view name) { return Replaced(name, '$', '.'); }

std::string SymbolOf(const ClassFile& file) {
  if (file.outer.empty()) return WithDots(file.name);
  return Replaced(WithDots(file.outer), '$', '.') + '.' + std::string(SimpleName(file));
}

std::string SymbolOf(const ClassFile& file, const ClassFile::Member& member) {
  std::string symbol = SymbolOf(file) + '#' + member.name;
  if (!member.descriptor.starts_with('(')) return symbol;
  symbol += '(';
  const Signature descriptor = ParseSignature(member.descriptor).value_or(Signature());
  for (const TypeSignature& parameter : descriptor.parameters) {
    if (symbol.back() != '(') symbol += ',';
    symbol += Spelled(parameter);
  }
  return symbol + ')';
}

std::string LikelyPackageOf(std::string_view name) {
  size_t start = 0;
  for (size_t dot = name.find('.'); dot != std::string_view::npos; dot = name.find('.', start)) {
    if (absl::ascii_isupper(static_cast<unsigned char>(name[start]))) break;
    start = dot + 1;
  }
  return std::string(name.substr(0, start == 0 ? 0 : start - 1));
}

bool HasClassOf(const ClassSource& classes, std::string_view symbol) {
  return FindBySymbol(classes, symbol.substr(0, symbol.find('#'))) != nullptr;
}

bool IsTopLevelClass(const ClassSource& classes, std::string_view symbol) {
  const ClassFile* const file = FindBySymbol(classes, symbol);
  return file != nullptr && file->outer.empty();
}

std::optional<std::string> NameOfSymbol(const ClassSource& classes, std::string_view symbol) {
  for (const ImplicitMethod& method : kImplicitMethods) {
    if (symbol == method.symbol) return std::string(method.name);
  }
  const size_t hash = symbol.find('#');
  const ClassFile* const file = FindBySymbol(classes, symbol.substr(0, hash));
  if (file == nullptr) return std::nullopt;
  if (hash == std::string_view::npos) return std::string(SimpleName(*file));
  const std::string_view name = symbol.substr(hash + 1, symbol.find('(') - hash - 1);
  for (const auto* members : {&file->fields, &file->methods}) {
    for (const ClassFile::Member& member : *members) {
      if (member.name == name && SymbolOf(*file, member) == symbol) return member.name;
    }
  }
  return std::nullopt;
}

// Superclasses come first, as their methods win over those of interfaces.
std::optional<std::string> InheritedSymbol(const ClassSource& classes, std::string_view symbol) {
  const size_t hash = symbol.find('#');
  if (hash == std::string_view::npos || symbol.substr(hash).starts_with("#<init>"))
    return std::nullopt;
  std::set<const ClassFile*> seen = {nullptr};
  for (std::deque<const ClassFile*> pending = {FindBySymbol(classes, symbol.substr(0, hash))};
       !pending.empty();) {
    const ClassFile* const file = pending.front();
    pending.pop_front();
    if (!seen.insert(file).second) continue;
    std::string declared = SymbolOf(*file).append(symbol.substr(hash));
    if (NameOfSymbol(classes, declared)) return declared;
    for (const std::string& supertype : file->supertypes) {
      const bool is_superclass = &supertype == file->supertypes.data();
      pending.insert(is_superclass ? pending.begin() : pending.end(), classes.Find(supertype));
    }
  }
  return std::nullopt;
}

}  // namespace refsynth::languages::java
