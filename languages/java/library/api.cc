// The format: kApiMagic, the number of classes, the offset of each in the order of their names, and
// the classes as WriteClass writes them.
#include "languages/java/library/api.h"

#include <filesystem>
#include <fstream>
#include <iterator>
#include <map>
#include <string_view>
#include <utility>
#include <vector>

#include "languages/java/library/archive.h"
#include "languages/java/library/bytes.h"

namespace refsynth::languages::java {
namespace {

constexpr std::string_view kApiMagic = "refsynth java api 2\n";

void WriteTexts(const std::vector<std::string>& texts, std::string& out) {
  WriteU4(texts.size(), out);
  for (const std::string& text : texts) WriteText(text, out);
}

std::vector<std::string> ReadTexts(ByteReader& in) {
  std::vector<std::string> texts;
  for (uint32_t left = in.U4(); left > 0; --left) texts.emplace_back(in.Text());
  return texts;
}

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
    member.exceptions = ReadTexts(in);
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
  return out;
}

ClassFile ReadClass(ByteReader in) {
  ClassFile file;
  file.name = in.Text();
  file.flags = in.U2();
  file.outer = in.Text();
  file.signature = in.Text();
  file.supertypes = ReadTexts(in);
  file.classes = ReadTexts(in);
  file.targets = ReadTexts(in);
  file.fields = ReadMembers(in);
  file.methods = ReadMembers(in);
  return file;
}

class ApiWriter {
 public:
  explicit ApiWriter(std::string path) : path_(std::move(path)) {}

  // Like a compiler, this sees a class only at the path that its name gives.
  void Add(const std::string& name, std::string_view bytes) {
    if (name.find('-') != std::string::npos) return;  // META-INF, module-info, package-info.
    try {
      const ClassFile file = ParseClassFile(bytes);
      if (!file.is_hidden && file.name == name) classes_.emplace(name, WriteClass(file));
    } catch (const Error& error) {
      throw Error(ErrorKind::kBadInput,
                  "cannot read " + name + ".class in " + path_ + ": " + error.what());
    }
  }

  std::string Finish() const {
    std::string out(kApiMagic);
    WriteU4(classes_.size(), out);
    size_t offset = out.size() + 4 * classes_.size();
    for (const auto& [name, bytes] : classes_) {
      WriteU4(offset, out);
      offset += bytes.size();
    }
    for (const auto& [name, bytes] : classes_) out += bytes;
    return out;
  }

 private:
  std::string path_;
  std::map<std::string, std::string> classes_;
};

void AddFolder(const std::filesystem::path& folder, ApiWriter& writer) {
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (entry.path().extension() != ".class" || !entry.is_regular_file()) continue;
    std::ifstream file(entry.path(), std::ios::binary);
    if (!file) throw Error(ErrorKind::kBadInput, "cannot read " + entry.path().string());
    writer.Add(entry.path().lexically_relative(folder).replace_extension(),
               std::string(std::istreambuf_iterator<char>(file), {}));
  }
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

std::string ExtractApi(const std::string& path) {
  ApiWriter writer(path);
  try {
    if (std::filesystem::is_directory(path)) {
      AddFolder(path, writer);
      return writer.Finish();
    }
  } catch (const std::filesystem::filesystem_error& error) {
    throw Error(ErrorKind::kBadInput, "cannot read " + path + ": " + error.code().message());
  }
  Archive archive(path);
  for (const Archive::Entry& entry : archive.classes()) {
    writer.Add(entry.name, archive.Read(entry));
  }
  return writer.Finish();
}

std::unique_ptr<const ClassSource> OpenApi(std::shared_ptr<const std::string> bytes) {
  return std::make_unique<Api>(std::move(bytes));
}

}  // namespace refsynth::languages::java
