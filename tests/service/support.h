#ifndef REFSYNTH_TESTS_SERVICE_SUPPORT_H_
#define REFSYNTH_TESTS_SERVICE_SUPPORT_H_

#include <chrono>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <functional>
#include <string>
#include <thread>

namespace refsynth::service {

// Whether `condition` comes true. The wait is long because only a hang may fail a test.
inline bool Eventually(const std::function<bool()>& condition) {
  const auto end = std::chrono::steady_clock::now() + std::chrono::seconds(60);
  while (!condition()) {
    if (std::chrono::steady_clock::now() > end) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  return true;
}

class ScratchFolder {
 public:
  ScratchFolder() {
    if (mkdtemp(path_.data()) == nullptr) std::abort();
  }
  ~ScratchFolder() { std::filesystem::remove_all(path_); }

  const std::string& path() const { return path_; }

  void Write(const std::string& file, const std::string& text) const {
    const std::filesystem::path path = std::filesystem::path(path_) / file;
    std::filesystem::create_directories(path.parent_path());
    std::ofstream(path) << text;
  }

 private:
  std::string path_ = std::filesystem::temp_directory_path() / "refsynth-XXXXXX";
};

}  // namespace refsynth::service

#endif  // REFSYNTH_TESTS_SERVICE_SUPPORT_H_
