#ifndef REFSYNTH_CLIENTS_CLI_FAILURE_H_
#define REFSYNTH_CLIENTS_CLI_FAILURE_H_

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>

#include "engine/term/error.h"

namespace refsynth::cli {

enum class ExitCode : uint8_t {
  kDone = 0,
  kNo = 1,        // Ill-typed, no reference exists, refused, or a test fails.
  kBadInput = 2,  // Bad usage too.
  kLimit = 3,     // A limit was reached, or the server is unavailable.
};

// Ends the command with a message.
class Failure : public std::runtime_error {
 public:
  Failure(ExitCode code, const std::string& message, std::optional<Span> span = std::nullopt)
      : std::runtime_error(message), code_(code), span_(span) {}

  ExitCode code() const { return code_; }
  const std::optional<Span>& span() const { return span_; }

 private:
  ExitCode code_;
  std::optional<Span> span_;
};

inline Failure BadInput(const std::string& message, std::optional<Span> span = std::nullopt) {
  return {ExitCode::kBadInput, message, span};
}

}  // namespace refsynth::cli

#endif  // REFSYNTH_CLIENTS_CLI_FAILURE_H_
