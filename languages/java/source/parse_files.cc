// Compilation units, packages, imports and modules (JLS 7).
#include <utility>

#include "languages/java/source/parser.h"

namespace refsynth::languages::java {

Tree Parser::File() && {
  Flags header = tokens_.ScanModifiers(0);
  const bool has_package = tokens_.Is(header.end, "package");
  const std::string package = has_package ? Dotted(header.end + 1) : "";
  tree_.AddString(package);
  if (has_package) {
    at_ = header.end + 1;
    Segments();
    Expect(";");
  } else {
    tree_.AddList(0);
  }

  const Places imports = SkipImports();
  const Flags next = tokens_.ScanModifiers(at_);
  const Place keyword = next.end + (tokens_.Is(next.end, "open") ? 1 : 0);
  const bool is_module =
      tokens_.Is(keyword, "module") && tokens_.Is(tokens_.SkipName(keyword + 1), "{");
  is_module ? tree_.AddList(0) : TopLevels(package);
  for (const Place import : imports) ReadAt(import, &Parser::Import);
  tree_.AddList(imports.size());

  if (is_module) header = next;
  Annotations(is_module || has_package ? header.annotations : Places());
  Docs(is_module || has_package ? header.start : tokens_.end());
  is_module ? ModuleTypes(keyword) : tree_.AddList(0);
  tree_.AddApply("Notes", 3);
  if (is_module) Module(keyword);
  tree_.AddList(is_module ? 1 : 0);
  if (at_ < tokens_.end()) Fail("the end of the file");
  Apply("File", 6, 0);
  return std::move(tree_);
}

std::string Parser::Dotted(Place name) const {
  std::string dotted;
  for (const Place end = tokens_.SkipName(name); name < end; ++name) dotted += tokens_.Text(name);
  return dotted;
}

void Parser::Segments() {
  // Each segment repeats those before it.
  constexpr uint32_t kMostSegments = 256;
  const uint32_t mark = tree_.pending();
  std::string dotted;
  do {
    if (tree_.pending() - mark == kMostSegments) Fail("the end of the package's name");
    const Place start = at_;
    Name();
    tree_.AddString(dotted);
    dotted.append(dotted.empty() ? "" : ".").append(tokens_.Text(start));
    tree_.AddString(dotted);
    Apply("Segment", 3, start);
  } while (Accept("."));
  EndList(mark);
}

Places Parser::SkipImports() {
  Places imports;
  for (; Is("import") || Is(";"); Expect(";")) {
    nesting_.Tick();
    if (Is(";")) continue;
    imports.push_back(at_++);
    if (Is("static") || (Is("module") && tokens_.IsName(at_ + 1))) ++at_;
    if (!tokens_.IsName(at_)) Fail("a name");
    at_ = tokens_.SkipName(at_);
    if (Accept(".")) Expect("*");
  }
  return imports;
}

void Parser::TopLevels(const std::string& package) {
  // A file that has a method outside any class is the body of a class itself (JLS 8.1.8).
  for (Place at = at_; package.empty() && at < tokens_.end();) {
    nesting_.Tick();
    const Place start = tokens_.ScanModifiers(at).end;
    const Place end = tokens_.Find(start, tokens_.StartsClass(start) ? "{" : "{;=");
    if (!tokens_.StartsClass(start) && tokens_.Is(end, "{") && tokens_.Find(start, "({") < end) {
      return CompactClass(end);
    }
    at = tokens_.Skip(tokens_.Is(end, "=") ? tokens_.Find(end, ";") : end);
  }
  const uint32_t mark = tree_.pending();
  while (at_ < tokens_.end()) {
    if (Accept(";")) continue;
    const Flags flags = tokens_.ScanModifiers(at_);
    at_ = flags.end;
    if (!tokens_.StartsClass(at_)) Fail("a class");
    Class(flags, package.empty() ? "" : package + ".");
  }
  EndList(mark);
}

// It has no name and no brace, so that of its first method stands for it.
void Parser::CompactClass(Place brace) {
  const Place start = at_;
  class_name_ = "$$compact";
  tree_.AddString(class_name_);
  const uint32_t mark = tree_.pending();
  while (at_ < tokens_.end()) {
    if (!Accept(";")) Member(/*in_interface=*/false);
  }
  EndList(mark);
  Name(tokens_[brace].range);
  Apply("Anonymous", 3, start);
  Wrap("CompactClass");
  tree_.AddList(1);
}

// SkipImports has checked it.
void Parser::Import() {
  const Place start = at_++;
  if (Is("module") && tokens_.IsName(at_ + 1)) {
    tree_.AddString(Dotted(at_ + 1));
    at_ = tokens_.SkipName(at_ + 1) + 1;
    return Apply("ImportModule", 1, start);
  }
  const bool is_static = Accept("static");
  const Place name = at_;
  const Place end = tokens_.SkipName(name);
  const bool is_member = is_static && tokens_.Is(end, ";");
  const Place outer_stop = std::exchange(stop_, is_member ? end - 2 : 0);
  TypeName();
  stop_ = outer_stop;
  if (is_member) {
    Expect(".");
    Name();
    Apply("Imported", 2, name);
  }
  const bool on_demand = Is(".");
  tree_.AddString(Dotted(name) + (on_demand ? ".*" : ""));
  at_ += on_demand ? 3 : 1;
  if (on_demand) return Apply(is_static ? "ImportAllStatic" : "ImportAll", 2, start);
  Apply(is_static ? "ImportStatic" : "ImportType", 2, start);
}

// Lists the services and their providers. The other directives name no class.
void Parser::ModuleTypes(Place keyword) {
  const uint32_t mark = tree_.pending();
  for (at_ = tokens_.SkipName(keyword + 1) + 1; !Accept("}"); Expect(";")) {
    if (Accept("uses")) {
      Type();
    } else if (Accept("provides")) {
      Type();
      Expect("with");
      do {
        Type();
        Wrap("Provider");
      } while (Accept(","));
    } else if (Is("requires") || Is("exports") || Is("opens")) {
      while (tokens_.IsName(at_) || Is("static") || Is(".") || Is(",")) ++at_;
    } else {
      Fail("a directive");
    }
  }
  EndList(mark);
}

// ModuleTypes has checked it, and left the cursor after it.
void Parser::Module(Place keyword) {
  const uint32_t mark = tree_.pending();
  const Place end = at_;
  for (at_ = tokens_.SkipName(keyword + 1) + 1; at_ + 1 < end; at_ = tokens_.Find(at_, ";") + 1) {
    const Place start = at_;
    if (!Accept("exports")) continue;
    tree_.AddString(Dotted(at_));
    Segments();
    Apply("Exports", 2, start);
  }
  at_ = end;
  EndList(mark);
  Apply("Module", 1, keyword);
}

}  // namespace refsynth::languages::java
