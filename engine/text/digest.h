#ifndef REFSYNTH_ENGINE_TEXT_DIGEST_H_
#define REFSYNTH_ENGINE_TEXT_DIGEST_H_

#include <cstdint>
#include <string>
#include <string_view>

namespace refsynth {

// A fingerprint that is short enough for a marker. It tells accidents apart, not attacks. Markers
// store it, so it must never change.
class ShortDigest {
 public:
  static constexpr size_t kLength = 6;

  ShortDigest& Add(std::string_view bytes);
  // kLength lower-case letters and digits.
  std::string Text() const;

 private:
  uint64_t state_ = 0xCBF29CE484222325;
};

}  // namespace refsynth

#endif  // REFSYNTH_ENGINE_TEXT_DIGEST_H_
