// The format: kApiMagic, the number of classes, the offset of each in the order of their names, and
// the classes as WriteClass writes them.
#include "languages/java/library/api.h"

#include <string_view>
#include <utility>
#include <vector>

#include "languages/java/library/bytes.h"

namespace refsynth::languages::java {
namespace {

constexpr std::string_view kApiMagic = "refsynth java api 2\n";

void WriteMembers(const std::vector<ClassFile::Member>& members, std::string& out) {
  WriteU2(members.size(), out);
  for (const ClassFile::Member& member : members) {
    WriteU2(member.flags, out);
    out += static_cast<char>(member.is_constant);
    WriteText(member.name, out);
    WriteText(member.descriptor, out);
    WriteText(member.signature, out);
    WriteTexts(member.exceptions, out);
  }
}

std::vector<ClassFile::Member> ReadMembers(ByteReader& in) {
  std::vector<ClassFile::Member> members(in.U2());
  for (ClassFile::Member& member : members) {
    member.flags = in.U2();
    member.is_constant = in.U1() != 0;
    member.name = in.Text();
    member.descriptor = in.Text();
    member.signature = in.Text();
    member.exceptions = in.Texts();
  }
  return members;
}

std::string WriteClass(const ClassFile& file) {
  std::string out;
  WriteText(file.name, out);
  WriteU2(file.flags, out);
  WriteText(file.outer, out);
  WriteText(file.signature, out);
  WriteTexts(file.supertypes, out);
  WriteTexts(file.classes, out);
  WriteTexts(file.targets, out);
  WriteMembers(file.fields, out);
  WriteMembers(file.methods, out);
  if (file.name == kModuleDescriptor) {
    WriteTexts(file.exports, out);
    WriteTexts(file.transitive, out);
  }
  return out;
}

ClassFile ReadClass(ByteReader in) {
  ClassFile file;
  file.name = in.Text();
  file.flags = in.U2();
  file.outer = in.Text();
  file.signature = in.Text();
  file.supertypes = in.Texts();
  file.classes = in.Texts();
  file.targets = in.Texts();
  file.fields = ReadMembers(in);
  file.methods = ReadMembers(in);
  if (file.name == kModuleDescriptor) {
    file.exports = in.Texts();
    file.transitive = in.Texts();
  }
  return file;
}

class Api final : public SortedClassSource {
 public:
  explicit Api(std::shared_ptr<const std::string> bytes) : bytes_(std::move(bytes)) {
    if (!bytes_->starts_with(kApiMagic)) {
      throw Error(ErrorKind::kBadInput, "a library is not the API of a Java class path entry");
    }
    ByteReader in(*bytes_);
    in.Take(kApiMagic.size());
    offsets_ = in.Take(size_t{4} * in.U4());
  }

 private:
  ByteReader ClassAt(size_t index) const {
    ByteReader in(*bytes_);
    in.Take(ByteReader(offsets_.substr(4 * index)).U4());
    return in;
  }

  size_t size() const override { return offsets_.size() / 4; }
  std::string_view NameAt(size_t index) const override { return ClassAt(index).Text(); }
  ClassFile Load(size_t index) const override { return ReadClass(ClassAt(index)); }

  std::shared_ptr<const std::string> bytes_;
  std::string_view offsets_;
};

}  // namespace

void ApiWriter::Add(const ClassFile& file) {
  if (!file.is_hidden) classes_.emplace(file.name, WriteClass(file));
}

std::string ApiWriter::Finish() const {
  std::string out(kApiMagic);
  WriteU4(classes_.size(), out);
  size_t offset = out.size() + 4 * classes_.size();
  for (const auto& [name, bytes] : classes_) {
    WriteU4(offset, out);
    offset += bytes.size();
  }
  if (offset > INT32_MAX) throw Unreadable("its API is larger than 2 GiB");
  out.reserve(offset);
  for (const auto& [name, bytes] : classes_) out += bytes;
  return out;
}

std::unique_ptr<const SortedClassSource> OpenApi(std::shared_ptr<const std::string> bytes) {
  return std::make_unique<Api>(std::move(bytes));
}

}  // namespace refsynth::languages::java
