#ifndef REFSYNTH_TESTS_LANGUAGES_PACKS_RANDOM_PROGRAMS_H_
#define REFSYNTH_TESTS_LANGUAGES_PACKS_RANDOM_PROGRAMS_H_

#include <cstdint>
#include <random>
#include <string>
#include <vector>

namespace refsynth {

// Gives the same choices with every standard library, unlike the distributions of <random>.
class Dice {
 public:
  explicit Dice(uint32_t seed) : engine_(seed) {}

  size_t Below(size_t limit) { return engine_() % limit; }
  bool OneIn(size_t count) { return Below(count) == 0; }
  template <typename T>
  T Pick(const std::vector<T>& options) {
    return options[Below(options.size())];
  }
  // Removes the option, so that it is not drawn twice.
  std::string Draw(std::vector<std::string>& options);

 private:
  std::mt19937 engine_;
};

// Well-typed programs that use few names, so that they shadow each other often. A declaration never
// follows an expression on its line. LM's modules are A, B and C; the ChocoPy programs end, and
// print much.
std::string RandomLm(Dice& dice);
std::string RandomFgj(Dice& dice);
std::string RandomChocoPy(Dice& dice);

}  // namespace refsynth

#endif  // REFSYNTH_TESTS_LANGUAGES_PACKS_RANDOM_PROGRAMS_H_
