#include "languages/java/editing/source_symbols.h"

#include <algorithm>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "languages/java/editing/packages.h"

namespace refsynth::languages::java {
namespace {

[[noreturn]] void RejectSymbol(std::string_view symbol, const std::string& why) {
  throw Error(ErrorKind::kBadInput, "`" + std::string(symbol) + "` " + why);
}

// Without an analysis, a class is given as it is written.
std::string ErasedName(const Analysis* analysis, Node type, int depth = 0) {
  constexpr int kDeepestBound = 64;
  if (type.Is("Basic")) return absl::AsciiStrToLower(std::string(type[0].text()));
  if (type.Is("ArrayOf")) return ErasedName(analysis, type[0], depth) + "[]";
  if (type.Is("Annotated")) return ErasedName(analysis, type[1], depth);
  if (type.Is("Intersection")) return ErasedName(analysis, type[0][0], depth);
  if (!type.Is("Named") && !type.Is("Bare") && !type.Is("Select")) return "";
  const Node name = type.Is("Named") ? LastName(type[0]) : type[type.Is("Bare") ? 0 : 1];
  const Target target =
      analysis == nullptr
          ? Target{}
          : analysis->TargetOf(analysis->bindings().Of(analysis->TermAt(name.site())));
  if (const auto qualified = QualifiedNameOf(type.workspace(), target)) return qualified->dotted();
  const Node variable = target.name ? Node::Name(type.workspace(), *target.name).parent() : type;
  if (variable.Is("TypeParameter") && depth < kDeepestBound) {
    const std::vector<Node> bounds = variable[4].children();
    return bounds.empty() ? "java.lang.Object" : ErasedName(analysis, bounds[0], depth + 1);
  }
  const std::string written = type.Is("Named") ? Dotted(NamesOf(type[0])) : "";
  return written.empty() ? std::string(name.text()) : written;
}

std::vector<std::string> WrittenTypes(const Declaration& method) {
  std::vector<std::string> types;
  for (const Node formal : FormalsOf(method)) types.push_back(ErasedName(nullptr, formal[1]));
  return types;
}

[[noreturn]] void RejectAmbiguous(std::string_view symbol,
                                  const std::vector<Declaration>& choices) {
  std::string list;
  for (const Declaration& choice : choices) {
    list += "\n  " +
            CanonicalName(choice.kind == Declaration::Kind::kClass ? choice.node : *choice.owner);
    if (choice.kind != Declaration::Kind::kClass) list.append("#").append(choice.name.text());
    if (choice.kind == Declaration::Kind::kMethod)
      list += "(" + absl::StrJoin(WrittenTypes(choice), ",") + ")";
    list += " at " + choice.name.workspace().Describe(choice.name.span());
  }
  RejectSymbol(symbol, "does not tell one declaration; give one of these, or its place:" + list);
}

void AddClassesNamed(const std::vector<Declaration>& types, std::string_view name,
                     std::vector<Declaration>& found) {
  for (const Declaration& type : types) {
    const std::string_view own = type.name.text();
    if (type.kind != Declaration::Kind::kClass || !name.starts_with(own)) continue;
    if (name.size() == own.size()) {
      found.push_back(type);
    } else if (name[own.size()] == '.' || name[own.size()] == '$') {
      AddClassesNamed(MembersOf(type), name.substr(own.size() + 1), found);
    }
  }
}

// Those in read-only files count only if there is no other.
std::vector<Declaration> ClassesNamed(const Workspace& workspace, std::string_view name) {
  std::vector<Declaration> found;
  for (const bool is_read_only : {false, true}) {
    for (uint32_t file = 0; file < workspace.size(); ++file) {
      std::string prefix = PackageOfFile(workspace, file);
      if (!prefix.empty()) prefix += '.';
      if (workspace.IsReadOnly(file) != is_read_only || !name.starts_with(prefix)) continue;
      AddClassesNamed(ClassesOf(workspace, file), name.substr(prefix.size()), found);
    }
    if (!found.empty()) break;
  }
  return found;
}

// One of two names of a type may leave out qualifiers that the other has.
bool AreSameTypes(const std::vector<std::string>& given, const std::vector<std::string>& declared) {
  return std::ranges::equal(given, declared, [](const std::string& a, const std::string& b) {
    return a == b || a.ends_with("." + b) || b.ends_with("." + a);
  });
}

std::vector<Declaration> Fitting(const std::vector<Declaration>& named, const SymbolParts& parts,
                                 const Analysis* analysis) {
  const auto is_method = [](const Declaration& one) {
    return one.kind == Declaration::Kind::kMethod;
  };
  std::vector<Declaration> fitting = named;
  if (!parts.parameters) {
    // That is how a field's symbol is spelled.
    if (!std::ranges::all_of(named, is_method)) std::erase_if(fitting, is_method);
    return fitting;
  }
  std::erase_if(fitting, [&](const Declaration& one) {
    return !is_method(one) || !AreSameTypes(*parts.parameters, WrittenTypes(one));
  });
  if (fitting.size() == 1) return fitting;
  const Focus no_body;
  std::optional<Analysis> own;
  if (analysis == nullptr) {
    analysis = &own.emplace(named[0].name.workspace(), Analysis::Options{.focus = &no_body});
  }
  std::vector<Declaration> resolved = named;
  std::erase_if(resolved, [&](const Declaration& one) {
    return !is_method(one) || !AreSameTypes(*parts.parameters, ParameterTypes(*analysis, one));
  });
  return resolved.empty() ? fitting : resolved;
}

// The members that the program uses, since a library lists none by a part of their symbol.
std::vector<Target> UsedMembers(const Analysis& analysis, const SymbolParts& parts) {
  const Workspace& workspace = analysis.workspace();
  std::set<Target> members;
  for (uint32_t file = 0; file < workspace.size(); ++file) {
    for (const NodeId name : workspace.syntax(file).NamesSpelled({parts.member})) {
      const Target target =
          analysis.TargetOf(analysis.bindings().Of(analysis.TermAt({file, name})));
      if (target.symbol.empty()) continue;
      const SymbolParts used(target.symbol);
      const bool fits = !parts.parameters ||
                        (used.parameters && AreSameTypes(*parts.parameters, *used.parameters));
      if (used.type == parts.type && used.member == parts.member && fits) members.insert(target);
    }
  }
  return {members.begin(), members.end()};
}

std::vector<Target> FindElsewhere(const Workspace& workspace, std::string_view symbol,
                                  const SymbolParts& parts, const Analysis* analysis) {
  const Library* library = workspace.program().library.get();
  if (library != nullptr && library->NameOf(parts.type)) {
    if (analysis == nullptr)
      RejectSymbol(symbol, "is declared in a library, and cannot be changed");
    std::vector<Target> found =
        parts.member.empty() ? std::vector<Target>() : UsedMembers(*analysis, parts);
    if (found.size() > 1) {
      std::string list;
      for (const Target& member : found) list += "\n  " + member.symbol;
      RejectSymbol(symbol, "does not tell one declaration; give one of these:" + list);
    }
    return found.empty() ? std::vector<Target>{{.symbol = std::string(symbol)}} : found;
  }
  for (uint32_t file = 0; file < workspace.size() && parts.member.empty(); ++file) {
    if (!parts.type.empty() && (PackageOfFile(workspace, file) + ".").starts_with(parts.type + "."))
      return {};
  }
  if (analysis != nullptr && parts.member.empty() &&
      !MentionsOfPackage(*analysis, parts.type).empty())
    return {};
  RejectSymbol(parts.type, "is no class and no package of the program; give its whole name");
}

}  // namespace

SymbolParts::SymbolParts(std::string_view symbol) {
  const std::string text = absl::StrReplaceAll(std::string(symbol), {{" ", ""}, {"...", "[]"}});
  const size_t hash = text.find('#');
  type = text.substr(0, hash);
  if (hash == std::string::npos) return;
  const size_t open = text.find('(', hash);
  member = text.substr(hash + 1, open == std::string::npos ? open : open - hash - 1);
  if (member.empty() || (open != std::string::npos && text.back() != ')')) {
    RejectSymbol(symbol,
                 "is no symbol; write one as shop.Order, shop.Order#total or shop.Order#add(int)");
  }
  if (open == std::string::npos) return;
  // Type arguments are no part of a signature.
  std::string erased;
  int depth = 0;
  for (const char c : text.substr(open + 1, text.size() - open - 2)) {
    depth += c == '<' ? 1 : 0;
    if (depth == 0) erased += c;
    depth -= c == '>' ? 1 : 0;
  }
  parameters.emplace(absl::StrSplit(erased, ',', absl::SkipEmpty()));
}

std::optional<QualifiedName> QualifiedNameOf(const Workspace& workspace, const Target& target) {
  if (target.name) {
    const std::optional<Declaration> found = DeclarationAt(Node::Name(workspace, *target.name));
    if (!found) return std::nullopt;
    const std::string package = PackageOfFile(workspace, target.name->file);
    return QualifiedName{package, found->owner ? CanonicalName(*found->owner) : package,
                         std::string(found->name.text()), found->kind == Declaration::Kind::kClass};
  }
  const Library* library = workspace.program().library.get();
  if (library == nullptr || target.symbol.empty()) return std::nullopt;
  const std::vector<std::string> words = library->QualifiersOf(target.symbol);
  if (words.empty()) return std::nullopt;
  QualifiedName name{.holder = absl::StrJoin(words.rbegin(), words.rend() - 1, "."),
                     .name = words[0],
                     .is_class = target.symbol.find('#') == std::string::npos};
  name.package = library->PackageOf(name.is_class ? name.dotted() : name.holder);
  return name;
}

std::vector<std::string> ParameterTypes(const Analysis& analysis, const Declaration& method) {
  std::vector<std::string> types;
  for (const Node formal : FormalsOf(method)) types.push_back(ErasedName(&analysis, formal[1]));
  return types;
}

std::optional<Declaration> FindClass(const Workspace& workspace, std::string_view canonical_name) {
  const std::vector<Declaration> found = ClassesNamed(workspace, canonical_name);
  if (found.size() > 1) RejectAmbiguous(canonical_name, found);
  return found.empty() ? std::nullopt : std::optional(found[0]);
}

std::vector<Target> FindSymbol(const Workspace& workspace, std::string_view symbol,
                               const Analysis* analysis) {
  const SymbolParts parts(symbol);
  const std::vector<Declaration> classes = ClassesNamed(workspace, parts.type);
  if (classes.empty()) return FindElsewhere(workspace, symbol, parts, analysis);
  std::vector<Declaration> named;
  for (const Declaration& type : classes) {
    if (parts.member.empty()) named.push_back(type);
    for (const Declaration& member : MembersOf(type)) {
      if (member.kind != Declaration::Kind::kConstructor && member.name.text() == parts.member) {
        named.push_back(member);
      }
    }
  }
  if (named.empty()) RejectSymbol(symbol, "is not declared: its class has no member of that name");
  const std::vector<Declaration> fitting = Fitting(named, parts, analysis);
  if (fitting.size() != 1) RejectAmbiguous(symbol, fitting.empty() ? named : fitting);
  return {{fitting[0].name.span()}};
}

}  // namespace refsynth::languages::java
