// Standard output and standard error. Nothing is buffered, so each call reaches its reader at once.
#ifndef REFSYNTH_CLIENTS_CLI_OUTPUT_CONSOLE_H_
#define REFSYNTH_CLIENTS_CLI_OUTPUT_CONSOLE_H_

#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <string>
#include <string_view>
#include <thread>

namespace refsynth::cli {

enum class Stream : uint8_t { kOutput = 1, kError = 2 };

bool IsTerminal(Stream stream);

// Throws Failure if the bytes cannot be written.
void Print(std::string_view bytes);
void PrintError(std::string_view bytes);

// `text` with everything that could steer a terminal spelled out. Tabs and line feeds stay.
std::string Printable(std::string_view text);
// The same for text that must stay on one line.
std::string PrintableLine(std::string_view text);

// Bytes that are not UTF-8, as in an old file name, read as Latin-1.
std::string ToUtf8(std::string_view bytes);

enum class Style : uint8_t { kBold, kFaint, kRed, kGreen, kYellow, kCyan };

// Colours `text` if `stream` is a terminal whose user wants that.
std::string Paint(Stream stream, Style style, std::string_view text);

// "1 file", "2 files".
std::string Count(size_t count, const std::string& noun);

// Shows on a terminal that work goes on, once it has lasted long enough to be noticed. Nothing
// else may be printed until Stop.
class ProgressBar {
 public:
  explicit ProgressBar(std::string phase);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { Stop(); }

  // `total` is 0 if unknown.
  void Update(std::string_view phase, uint64_t done, uint64_t total);
  void Stop();

 private:
  void Animate();
  std::string Frame(size_t number) const;

  std::mutex mutex_;
  std::condition_variable stopping_;
  bool stopped_ = false;
  std::string phase_;
  uint64_t done_ = 0;
  uint64_t total_ = 0;
  std::thread thread_;
};

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_OUTPUT_CONSOLE_H_
