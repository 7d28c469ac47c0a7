#include "clients/cli/output/console.h"

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <chrono>
#include <cstdlib>

#include "clients/cli/failure.h"
#include "clients/cli/files/files.h"
#include "engine/refactor/encoding.h"

namespace refsynth::cli {
namespace {

constexpr std::string_view kClearLine = "\r\x1b[K";
constexpr std::chrono::milliseconds kFrameTime(100);
constexpr size_t kHiddenFrames = 4;

bool WriteAll(Stream stream, std::string_view bytes) {
  const int descriptor = static_cast<int>(stream);
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(count);
    } else if (errno == EAGAIN) {
      pollfd writable{descriptor, POLLOUT, 0};
      poll(&writable, 1, -1);
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

std::string_view Environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

bool TakesEscapes(Stream stream) { return IsTerminal(stream) && Environment("TERM") != "dumb"; }

// The size of the character that starts `text` if it controls a terminal or reorders text, else 0.
size_t ControlSize(std::string_view text) {
  const auto byte = [&](size_t at) { return static_cast<unsigned char>(text[at]); };
  if (text[0] == '\n' || text[0] == '\t') return 0;
  if (byte(0) < 0x20 || byte(0) == 0x7F) return 1;
  if (byte(0) == 0xC2 && byte(1) < 0xA0) return 2;
  const bool embeds = text.starts_with("\xE2\x80") && byte(2) >= 0xAA && byte(2) <= 0xAE;
  const bool isolates = text.starts_with("\xE2\x81") && byte(2) >= 0xA6 && byte(2) <= 0xA9;
  return embeds || isolates ? 3 : 0;
}

}  // namespace

bool IsTerminal(Stream stream) {
  static const bool kOutputIsOne = isatty(STDOUT_FILENO) == 1;
  static const bool kErrorIsOne = isatty(STDERR_FILENO) == 1;
  return stream == Stream::kOutput ? kOutputIsOne : kErrorIsOne;
}

void Print(std::string_view bytes) {
  if (!WriteAll(Stream::kOutput, bytes)) throw BadInput(SystemErrorText("write", "the output"));
}

void PrintError(std::string_view bytes) { WriteAll(Stream::kError, bytes); }

std::string ToUtf8(std::string_view bytes) {
  if (IsValidUtf8(bytes)) return std::string(bytes);
  std::string text;
  for (const char c : bytes) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte >= 0x80) text += static_cast<char>(0xC0 + byte / 64);
    text += byte >= 0x80 ? static_cast<char>(0x80 + byte % 64) : c;
  }
  return text;
}

std::string Printable(std::string_view text) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  const std::string utf8 = ToUtf8(text);
  std::string printable;
  for (std::string_view rest = utf8; !rest.empty();) {
    const size_t size = ControlSize(rest);
    if (size == 0) printable += rest[0];
    for (const char c : rest.substr(0, size)) {
      const auto byte = static_cast<unsigned char>(c);
      printable += {'\\', 'x', kDigits[byte / 16], kDigits[byte % 16]};
    }
    rest.remove_prefix(std::max<size_t>(size, 1));
  }
  return printable;
}

std::string PrintableLine(std::string_view text) {
  std::string line;
  for (const char c : Printable(text)) line += c == '\n' ? "\\n" : std::string(1, c);
  return line;
}

std::string Paint(Stream stream, Style style, std::string_view text) {
  constexpr std::array kCodes = {"1", "2", "31", "32", "33", "36"};
  if (!TakesEscapes(stream) || !Environment("NO_COLOR").empty()) return std::string(text);
  return std::string("\x1b[") + kCodes[static_cast<size_t>(style)] + "m" + std::string(text) +
         "\x1b[0m";
}

std::string Count(size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

ProgressBar::ProgressBar(std::string phase) : phase_(std::move(phase)) {
  if (TakesEscapes(Stream::kError)) thread_ = std::thread([this] { Animate(); });
}

void ProgressBar::Update(std::string_view phase, uint64_t done, uint64_t total) {
  const std::lock_guard lock(mutex_);
  phase_ = phase;
  done_ = std::min(done, total);
  total_ = total;
}

void ProgressBar::Stop() {
  if (!thread_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    stopped_ = true;
  }
  stopping_.notify_one();
  thread_.join();
}

void ProgressBar::Animate() {
  std::unique_lock lock(mutex_);
  size_t frames = 0;
  while (!stopping_.wait_for(lock, kFrameTime, [&] { return stopped_; })) {
    if (++frames > kHiddenFrames) PrintError(std::string(kClearLine) + Frame(frames));
  }
  if (frames > kHiddenFrames) PrintError(kClearLine);
}

std::string ProgressBar::Frame(size_t number) const {
  constexpr size_t kWidth = 24;
  std::string bar(kWidth, ' ');
  if (total_ == 0) {
    bar[number % kWidth] = '=';
  } else {
    std::fill_n(bar.begin(), kWidth * done_ / total_, '=');
  }
  const auto seconds = std::chrono::duration_cast<std::chrono::seconds>(kFrameTime * number);
  return "[" + Paint(Stream::kError, Style::kCyan, bar) + "] " + PrintableLine(phase_) +
         (total_ == 0 ? "" : " " + std::to_string(done_) + "/" + std::to_string(total_)) + " " +
         Paint(Stream::kError, Style::kFaint, std::to_string(seconds.count()) + " s");
}

}  // namespace refsynth::cli
