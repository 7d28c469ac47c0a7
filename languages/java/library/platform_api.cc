// The format: kPlatformMagic, the number of modules, and for each its name, its packages, and its
// API as api.h has it, with the descriptor among the classes. Each API is compressed by itself, so
// that a server unpacks only the modules that are used.
#include "languages/java/library/platform_api.h"

#include <map>
#include <mutex>
#include <utility>
#include <vector>

#include "languages/java/library/api.h"
#include "languages/java/library/bytes.h"
#include "languages/java/library/compression.h"
#include "languages/java/library/parallel.h"

namespace refsynth::languages::java {
namespace {

constexpr std::string_view kPlatformMagic = "refsynth java platform 1\n";
constexpr std::string_view kLoanMagic = "refsynth java platform in this process\n";
// Several times what a JDK has. A few bytes of a request must not take a server's memory.
constexpr uint64_t kMostPlatformBytes = uint64_t{128} << 20U;

struct OpenPlatforms {
  std::mutex mutex;
  std::vector<std::shared_ptr<const Jdk>> lent;
  // Libraries with different class paths share what they have read of one platform. Each of these
  // keeps its bytes, so the address cannot be that of others.
  std::map<const std::string*, std::weak_ptr<const Jdk>> received;
};

OpenPlatforms& Platforms() {
  // Never destroyed: closing the archives would only slow the exit.
  static auto* const platforms = new OpenPlatforms();
  return *platforms;
}

std::string WriteModule(const Jdk::Module& module) {
  const SortedClassSource& classes = module.Classes();
  ApiWriter writer;
  for (size_t index = 0; index < classes.size(); ++index) {
    if (!classes.NameAt(index).ends_with("/package-info")) writer.Add(classes.Load(index));
  }
  const std::string api = writer.Finish();
  const std::string packed = Deflate(api);
  std::string out;
  WriteText(module.name(), out);
  WriteTexts(module.packages(), out);
  WriteU4(api.size(), out);
  WriteU4(packed.size(), out);
  return out += packed;
}

std::shared_ptr<const Jdk> ReadModules(const std::shared_ptr<const std::string>& bytes) {
  constexpr uint32_t kMostModules = 4096;
  ByteReader in(*bytes);
  in.Take(kPlatformMagic.size());
  const uint32_t count = in.U4();
  if (count == 0 || count > kMostModules) throw Unreadable("the platform's API is damaged");
  const auto jdk = std::make_shared<Jdk>();
  uint64_t total = 0;
  for (uint32_t left = count; left > 0; --left) {
    std::string name(in.Text());
    std::vector<std::string> packages = in.Texts();
    const uint32_t size = in.U4();
    const std::string_view packed = in.Take(in.U4());
    // A package takes far more memory than its name.
    constexpr uint64_t kPackageBytes = 128;
    total += size + kPackageBytes * packages.size();
    if (total > kMostPlatformBytes) throw Unreadable("the platform's API is too large");
    jdk->Add(std::move(name), std::move(packages), [bytes, packed, size] {
      return Reading("the platform's API", [&] {
        return OpenApi(std::make_shared<const std::string>(Inflate(packed, size, Framing::kZlib)));
      });
    });
  }
  return jdk;
}

}  // namespace

std::string WritePlatformApi(const Jdk& jdk) {
  std::vector<std::string> modules(jdk.modules().size());
  ForEachInParallel(modules.size(),
                    [&](size_t index) { modules[index] = WriteModule(jdk.modules()[index]); });
  std::string out(kPlatformMagic);
  WriteU4(modules.size(), out);
  for (const std::string& module : modules) out += module;
  return out;
}

std::string LendPlatform(std::shared_ptr<const Jdk> jdk) {
  OpenPlatforms& platforms = Platforms();
  const std::lock_guard lock(platforms.mutex);
  std::string out(kLoanMagic);
  WriteU4(platforms.lent.size(), out);
  platforms.lent.push_back(std::move(jdk));
  return out;
}

bool IsPlatformApi(std::string_view bytes) {
  return bytes.starts_with(kPlatformMagic) || bytes.starts_with(kLoanMagic);
}

std::shared_ptr<const Jdk> OpenPlatformApi(const std::shared_ptr<const std::string>& bytes) {
  OpenPlatforms& platforms = Platforms();
  const std::lock_guard lock(platforms.mutex);
  if (bytes->starts_with(kLoanMagic)) {
    const uint32_t index = ByteReader(std::string_view(*bytes).substr(kLoanMagic.size())).U4();
    if (index < platforms.lent.size()) return platforms.lent[index];
    throw Unreadable("the platform's API was made for another process; use 'refsynth api --jdk'");
  }
  std::erase_if(platforms.received, [](const auto& entry) { return entry.second.expired(); });
  std::weak_ptr<const Jdk>& known = platforms.received[bytes.get()];
  std::shared_ptr<const Jdk> jdk = known.lock();
  if (!jdk) known = jdk = ReadModules(bytes);
  return jdk;
}

}  // namespace refsynth::languages::java
