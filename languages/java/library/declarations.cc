#include "languages/java/library/declarations.h"

#include <algorithm>
#include <charconv>

#include "absl/strings/ascii.h"
#include "languages/java/library/symbols.h"

namespace refsynth::languages::java {
namespace {

std::string DottedPackage(const ClassFile& file) {
  const std::string_view package = PackageOf(file.name);
  return WithDots(package.substr(0, package.empty() ? 0 : package.size() - 1));
}

size_t LeadingNumber(std::string_view text) {
  size_t number = 0;
  std::from_chars(text.begin(), text.end(), number);
  return number;
}

uint32_t Count(const auto& items) { return static_cast<uint32_t>(items.size()); }

}  // namespace

Declarations::Declarations(const ClassPath& class_path, const ClassFile& file, Tree& out)
    : class_path_(class_path), file_(file), out_(out), signature_(ParseSignature(file.signature)) {
  if (signature_) Declare(*signature_, WithDots(file.name) + '#', own_);
  // An enclosing class has a shorter name, which keeps a damaged file from making this endless.
  for (const ClassFile* inner = &file; !inner->outer.empty() && (inner->flags & kAccStatic) == 0 &&
                                       inner->outer.size() < inner->name.size();) {
    inner = class_path.Find(inner->outer);
    if (inner == nullptr) break;
    if (const std::optional<Signature> outer = ParseSignature(inner->signature)) {
      Declare(*outer, WithDots(inner->name) + '#', inherited_);
    }
  }
}

void Declarations::Declare(const Signature& signature, const std::string& prefix,
                           std::vector<Variable>& variables) {
  size_t index = 0;
  for (const Signature::Parameter& parameter : signature.type_parameters) {
    variables.push_back({parameter.name, prefix + std::to_string(index++)});
  }
}

std::optional<Signature> Declarations::EnterMethod(size_t index) {
  const ClassFile::Member& method = file_.methods[index];
  local_.clear();
  std::optional<Signature> signature = ParseSignature(method.signature);
  if (signature) {
    Declare(*signature, WithDots(file_.name) + '#' + std::to_string(index) + '.', local_);
    return signature;
  }
  signature = ParseSignature(method.descriptor);
  // The descriptor of an inner class's constructor starts with the enclosing instance.
  if (signature && method.name == "<init>" && is_inner() && !signature->parameters.empty()) {
    signature->parameters.erase(signature->parameters.begin());
  }
  return signature;
}

void Declarations::AddType() {
  out_.AddLibraryName(SimpleName(file_), SymbolOf(file_));
  out_.AddLibraryScope(class_path_.ClassKey(file_.name));
  Info();
  out_.AddApply("ClassEntry", 1);
  out_.AddTuple(3);
}

void Declarations::AddInfo() {
  out_.AddString(WithDots(file_.name));
  Info();
  out_.AddTuple(2);
}

void Declarations::Info() {
  out_.AddString(WithDots(file_.name));
  out_.AddApply("Compiled", 0);
  out_.AddLibraryScope(class_path_.ClassKey(file_.name));
  if ((file_.flags & kAccInterface) != 0) {
    out_.AddApply("InterfaceKind", 0);
  } else {
    out_.AddApply((file_.flags & kAccEnum) != 0 ? "EnumKind" : "ClassKind", 0);
  }
  out_.AddString(DottedPackage(file_));
  Access(file_.flags);
  Variables(own_);
  if (file_.outer.empty()) {
    out_.AddApply("NoMember", 0);
  } else {
    out_.AddString(WithDots(file_.outer));
    Truth(is_inner());
    Variables(inherited_);
    out_.AddApply("MemberOf", 3);
  }
  if (const std::optional<std::string> missing = class_path_.MissingSupertype(file_)) {
    out_.AddString(WithDots(*missing));
    out_.AddApply("Missing", 1);
  } else {
    out_.AddApply("Complete", 0);
  }
  out_.AddLibraryName(SimpleName(file_), SymbolOf(file_));
  out_.AddApply("Info", 10);
}

void Declarations::AddSupertypes() {
  for (size_t index = 0; index < file_.supertypes.size(); ++index) {
    const std::string& name = file_.supertypes[index];
    out_.AddLibraryScope(class_path_.ClassKey(name));
    out_.AddApply("Source", 1);
    Truth(is_generic());
    const bool written = signature_ && signature_->types.size() == file_.supertypes.size();
    Type(written ? signature_->types[index] : TypeSignature{'L', name});
    out_.AddTuple(2);
    out_.AddTuple(2);
  }
}

void Declarations::AddFields(std::optional<std::string_view> name) {
  for (const ClassFile::Member& field : file_.fields) {
    if (name && field.name != *name) continue;
    std::optional<Signature> signature = ParseSignature(field.signature);
    if (!signature) signature = ParseSignature(field.descriptor);
    out_.AddLibraryName(field.name, SymbolOf(file_, field));
    Owner();
    Access(field.flags);
    Truth((field.flags & kAccStatic) != 0);
    const std::string_view if_final = field.is_constant ? "Constant" : "Final";
    out_.AddApply((field.flags & kAccFinal) != 0 ? if_final : "Mutable", 0);
    out_.AddInteger(0);
    signature ? Type(signature->types[0]) : Unknown();
    out_.AddApply("Field", 6);
    out_.AddTuple(2);
  }
}

void Declarations::AddMethods(std::optional<std::string_view> name) {
  for (size_t index = 0; index < file_.methods.size(); ++index) {
    const ClassFile::Member& method = file_.methods[index];
    if (name ? method.name != *name : method.name == "<init>") continue;
    const std::optional<Signature> erased = ParseSignature(method.descriptor);
    const std::optional<Signature> signature = EnterMethod(index);
    if (!erased || !signature) continue;
    out_.AddLibraryName(method.name, SymbolOf(file_, method));
    Types(erased->parameters);
    Method(method, *signature);
    out_.AddTuple(3);
  }
}

void Declarations::AddConstructors() {
  for (size_t index = 0; index < file_.methods.size(); ++index) {
    if (file_.methods[index].name != "<init>") continue;
    const std::optional<Signature> signature = EnterMethod(index);
    if (!signature) continue;
    Method(file_.methods[index], *signature);
    out_.AddLibraryName(SimpleName(file_), SymbolOf(file_, file_.methods[index]));
    out_.AddTuple(2);
  }
}

void Declarations::AddBound(std::string_view place) {
  std::optional<Signature> signature = signature_;
  if (const size_t dot = place.find('.'); dot != std::string_view::npos) {
    const size_t method = LeadingNumber(place);
    signature = method < file_.methods.size() ? EnterMethod(method) : std::nullopt;
    place.remove_prefix(dot + 1);
  }
  const size_t index = LeadingNumber(place);
  if (!signature || index >= signature->type_parameters.size()) return;
  const std::vector<TypeSignature>& bounds = signature->type_parameters[index].bounds;
  if (bounds.size() == 1) {
    Type(bounds[0]);
  } else {
    Types(bounds);
    out_.AddApply("All", 1);
  }
}

void Declarations::Owner() {
  out_.AddString(WithDots(file_.name));
  Truth((file_.flags & kAccInterface) != 0);
  Truth(is_generic());
  out_.AddApply("Owner", 3);
}

void Declarations::Access(uint16_t flags) {
  if ((flags & kAccPublic) != 0) {
    out_.AddApply("Public", 0);
  } else if ((flags & kAccPrivate) != 0) {
    out_.AddString("(compiled)");  // No top-level class in source form has access.
    out_.AddApply("Private", 1);
  } else {
    out_.AddString(DottedPackage(file_));
    out_.AddApply((flags & kAccProtected) != 0 ? "Protected" : "Package", 1);
  }
}

void Declarations::Method(const ClassFile::Member& method, const Signature& signature) {
  Owner();
  Access(method.flags);
  Truth((method.flags & kAccStatic) != 0);
  const std::string_view with_body = (method.flags & kAccFinal) != 0 ? "FinalBody" : "Concrete";
  out_.AddApply((method.flags & kAccAbstract) != 0 ? "Abstract" : with_body, 0);
  out_.AddInteger(static_cast<int32_t>(signature.parameters.size()));
  Truth((method.flags & kAccVarargs) != 0 && !signature.parameters.empty());
  Variables(local_);
  Types(signature.parameters);
  Type(signature.types[0]);
  for (const std::string& exception : method.exceptions) Type({'L', exception});
  out_.AddList(Count(method.exceptions));
  out_.AddApply("Method", 10);
}

void Declarations::Variables(const std::vector<Variable>& variables) {
  for (const Variable& variable : variables) VariableType(variable.id);
  out_.AddList(Count(variables));
}

void Declarations::VariableType(const std::string& id) {
  out_.AddString(id);
  out_.AddLibraryScope(class_path_.VariableKey(id));
  out_.AddApply("Variable", 2);
}

void Declarations::Types(const std::vector<TypeSignature>& types) {
  for (const TypeSignature& type : types) Type(type);
  out_.AddList(Count(types));
}

void Declarations::Type(const TypeSignature& type) {
  switch (type.tag) {
    case 'L':
      return ClassType(type);
    case 'V':
      return out_.AddApply("Void", 0);
    case '*':
      return out_.AddApply("Any", 0);
    case '[':
      Type(type.parts[0]);
      return out_.AddApply("Array", 1);
    case '+':
    case '-':
      Type(type.parts[0]);
      return out_.AddApply(type.tag == '+' ? "Extends" : "SuperOf", 1);
    case 'T':
      for (const auto* variables : {&local_, &own_, &inherited_}) {
        const auto found = std::ranges::find(*variables, type.name, &Variable::name);
        if (found != variables->end()) return VariableType(found->id);
      }
      return Unknown();
    default:
      std::string constructor(PrimitiveKeyword(type.tag));
      constructor[0] = absl::ascii_toupper(static_cast<unsigned char>(constructor[0]));
      out_.AddApply(constructor, 0);
      out_.AddApply("Prim", 1);
  }
}

void Declarations::ClassType(const TypeSignature& type) {
  out_.AddString(WithDots(type.name));
  out_.AddApply("Compiled", 0);
  const uint32_t mark = out_.pending();
  for (const TypeSignature* level = &type;; level = level->outer.data()) {
    for (size_t index = 0; index < level->parts.size(); ++index) {
      const std::string id = WithDots(level->name) + '#' + std::to_string(index);
      out_.AddString(id);
      out_.AddLibraryScope(class_path_.VariableKey(id));
      Type(level->parts[index]);
      out_.AddApply("Bind", 3);
    }
    if (level->outer.empty()) break;
  }
  out_.AddList(out_.pending() - mark);
  out_.AddApply("Class", 3);
}

void Declarations::Unknown() {
  out_.AddString("");
  out_.AddApply("Unknown", 1);
}

}  // namespace refsynth::languages::java
