#ifndef REFSYNTH_ENGINE_TERM_ERROR_H_
#define REFSYNTH_ENGINE_TERM_ERROR_H_

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>

namespace refsynth {

// Bytes [start, end) of one text.
struct Range {
  uint32_t start = 0;
  uint32_t end = 0;

  bool empty() const { return start == end; }
  bool Contains(Range other) const { return start <= other.start && other.end <= end; }
  friend auto operator<=>(const Range&, const Range&) = default;
};

// Bytes [start, end) of the program's file number `file`, counted from 0.
struct Span {
  uint32_t file = 0;
  uint32_t start = 0;
  uint32_t end = 0;

  Range range() const { return {start, end}; }
  friend auto operator<=>(const Span&, const Span&) = default;
};

enum class ErrorKind : uint8_t {
  kSyntax,       // Source text does not parse.
  kBadTerm,      // ATerm text is malformed.
  kWrongSort,    // A term does not fit the spec's signature.
  kBadLock,      // A lock or position names no reference or no declaration.
  kBadInput,     // Any other fault of the request.
  kBadSpec,      // The spec or its manifest is unusable.
  kUnavailable,  // Something that the language needs is not installed.
  kCancelled,
  kDeadline,
  kStepLimit,
  kMemoryLimit,
  kNestingLimit,
  kInternal,
};

// The one exception that the engine throws. It ends the job: objects of that job may only be
// destroyed afterwards. An ill-typed program and a refusal are results, not errors.
class Error : public std::runtime_error {
 public:
  Error(ErrorKind kind, const std::string& message, std::optional<Span> span = std::nullopt)
      : std::runtime_error(message), kind_(kind), span_(span) {}

  ErrorKind kind() const { return kind_; }
  // Code that sees a single text reports file 0; its caller fills in the number.
  const std::optional<Span>& span() const { return span_; }

 private:
  ErrorKind kind_;
  std::optional<Span> span_;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_TERM_ERROR_H_
