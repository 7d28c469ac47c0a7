#include "languages/java/library/class_file.h"

#include <utility>

#include "languages/java/library/bytes.h"
#include "languages/java/source/unescaped.h"

namespace refsynth::languages::java {
namespace {

// Class files encode each half of a surrogate pair by itself (JVMS 4.4.7).
std::string FromModifiedUtf8(std::string_view text) {
  constexpr size_t kPairBytes = 6;
  std::string out;
  for (size_t at = text.find('\xED'); at != std::string_view::npos; at = text.find('\xED')) {
    const auto bits = [&](size_t index, unsigned mask) {
      return static_cast<uint8_t>(text[at + index]) & mask;
    };
    if (at + kPairBytes > text.size() || bits(1, 0xF0) != 0xA0) {
      out += text.substr(0, at + 1);
      text.remove_prefix(at + 1);
      continue;
    }
    out += text.substr(0, at);
    AppendUtf8(0x10000 + ((bits(1, 0xF) << 16U) | (bits(2, 0x3F) << 10U) | (bits(4, 0xF) << 6U) |
                          bits(5, 0x3F)),
               out);
    text.remove_prefix(at + kPairBytes);
  }
  return out += text;
}

class ClassFileParser {
 public:
  explicit ClassFileParser(std::string_view bytes) : in_(bytes) {}

  ClassFile Run() && {
    if (in_.U4() != 0xCAFEBABE) throw Error(ErrorKind::kBadInput, "this is no class file");
    constexpr int kVersionOfRelease0 = 44;
    in_.U2();  // The minor version.
    file_.release = in_.U2() - kVersionOfRelease0;
    ConstantPool();
    file_.flags = in_.U2();
    file_.is_hidden = (file_.flags & kAccSynthetic) != 0;
    file_.name = NameAt(in_.U2());
    if (const uint16_t superclass = in_.U2()) file_.supertypes.push_back(NameAt(superclass));
    for (uint16_t left = in_.U2(); left > 0; --left) file_.supertypes.push_back(NameAt(in_.U2()));
    file_.fields = Members();
    file_.methods = Members();
    // A private field or constructor still hides another; a private method has no effect.
    std::erase_if(file_.methods, [](const ClassFile::Member& method) {
      return ((method.flags & kAccPrivate) != 0 && method.name != "<init>") ||
             method.name == "<clinit>";
    });
    for (uint16_t left = in_.U2(); left > 0; --left) ClassAttribute();
    return std::move(file_);
  }

 private:
  // Keeps the bytes of each entry.
  void ConstantPool() {
    enum Tag : uint8_t { kUtf8 = 1, kLong = 5, kDouble = 6 };
    constexpr std::string_view kSizeByTag("\0\0\0\4\4\10\10\2\2\4\4\4\4\0\0\3\2\4\4\2\2", 21);
    pool_.resize(in_.U2());
    for (size_t index = 1; index < pool_.size(); ++index) {
      const uint8_t tag = in_.U1();
      if (tag == kUtf8) {
        pool_[index] = in_.Text();
      } else if (tag < kSizeByTag.size() && kSizeByTag[tag] != 0) {
        pool_[index] = in_.Take(static_cast<size_t>(kSizeByTag[tag]));
        if (tag == kLong || tag == kDouble) ++index;
      } else {
        throw Error(ErrorKind::kBadInput, "the class file has an unknown kind of constant");
      }
    }
  }

  std::string_view Entry(uint16_t index) const {
    if (index >= pool_.size()) throw Error(ErrorKind::kBadInput, "the class file lacks a constant");
    return pool_[index];
  }
  std::string TextAt(uint16_t index) const { return FromModifiedUtf8(Entry(index)); }
  // Of a class or package.
  std::string NameAt(uint16_t index) const { return TextAt(ByteReader(Entry(index)).U2()); }

  std::vector<ClassFile::Member> Members() {
    std::vector<ClassFile::Member> members;
    for (uint16_t left = in_.U2(); left > 0; --left) {
      ClassFile::Member member{.flags = in_.U2()};
      member.name = TextAt(in_.U2());
      member.descriptor = TextAt(in_.U2());
      for (uint16_t attributes = in_.U2(); attributes > 0; --attributes) MemberAttribute(member);
      if ((member.flags & kAccSynthetic) == 0) members.push_back(std::move(member));
    }
    return members;
  }

  void MemberAttribute(ClassFile::Member& member) {
    const std::string_view name = Entry(in_.U2());
    ByteReader body(in_.Take(in_.U4()));
    if (name == "Signature") member.signature = TextAt(body.U2());
    if (name == "ConstantValue") member.is_constant = true;
    if (name != "Exceptions") return;
    member.exceptions.clear();
    for (uint16_t left = body.U2(); left > 0; --left)
      member.exceptions.push_back(NameAt(body.U2()));
  }

  void ClassAttribute() {
    const std::string_view name = Entry(in_.U2());
    ByteReader body(in_.Take(in_.U4()));
    if (name == "Signature") file_.signature = TextAt(body.U2());
    if (name == "InnerClasses") InnerClasses(body);
    if (name == "Module") Module(body);
    if (name == "RuntimeVisibleAnnotations" && (file_.flags & kAccAnnotation) != 0) {
      for (uint16_t left = body.U2(); left > 0; --left) Annotation(body, 0);
    }
  }

  // JVMS 4.7.16.
  void Annotation(ByteReader& body, int depth) {
    const bool is_target = Entry(body.U2()) == "Ljava/lang/annotation/Target;" && depth == 0;
    for (uint16_t left = body.U2(); left > 0; --left) {
      body.U2();  // The element's name.
      ElementValue(body, is_target, depth + 1);
    }
  }

  void ElementValue(ByteReader& body, bool is_target, int depth) {
    constexpr int kDeepestValue = 255;
    if (depth > kDeepestValue) throw Error(ErrorKind::kBadInput, "an annotation nests too deeply");
    const uint8_t tag = body.U1();
    if (tag == '@') return Annotation(body, depth);
    const uint16_t first = body.U2();
    if (tag == '[') {
      for (uint16_t left = first; left > 0; --left) ElementValue(body, is_target, depth + 1);
    } else if (tag == 'e') {
      const uint16_t constant = body.U2();
      if (is_target) file_.targets.push_back(TextAt(constant));
    }
  }

  void InnerClasses(ByteReader body) {
    file_.classes.clear();
    for (uint16_t left = body.U2(); left > 0; --left) {
      const std::string inner = NameAt(body.U2());
      const uint16_t outer = body.U2();
      const uint16_t simple_name = body.U2();
      const uint16_t flags = body.U2();
      if (inner == file_.name) {
        file_.flags = flags;
        file_.is_hidden |= outer == 0;
        if (outer != 0) file_.outer = NameAt(outer);
      } else if (outer != 0 && simple_name != 0 && NameAt(outer) == file_.name) {
        file_.classes.push_back(TextAt(simple_name));
      }
    }
  }

  void Module(ByteReader body) {
    constexpr size_t kEntryBytes = 6;
    constexpr uint16_t kTransitive = 0x20;
    body.Take(kEntryBytes);  // The name, flags and version.
    for (uint16_t left = body.U2(); left > 0; --left) {
      const uint16_t required = body.U2();
      if ((body.U2() & kTransitive) != 0) file_.transitive.push_back(NameAt(required));
      body.U2();  // Its version.
    }
    for (uint16_t left = body.U2(); left > 0; --left) {
      const uint16_t package = body.U2();
      body.U2();
      const size_t friends = body.U2();
      body.Take(2 * friends);
      if (friends == 0) file_.exports.push_back(NameAt(package));
    }
  }

  ByteReader in_;
  std::vector<std::string_view> pool_;
  ClassFile file_;
};

}  // namespace

ClassFile ParseClassFile(std::string_view bytes) { return ClassFileParser(bytes).Run(); }

}  // namespace refsynth::languages::java
