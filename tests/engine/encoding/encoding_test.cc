#include "engine/refactor/encoding.h"

#include <gtest/gtest.h>

#include <random>
#include <string>
#include <vector>

#include "engine/term/error.h"

namespace refsynth {
namespace {

using std::string_literals::operator""s;

TEST(DecodedTextTest, TellsTheEncoding) {
  const std::vector<std::pair<std::string, Encoding>> forms = {
      {"a \xC3\xA9", Encoding::kUtf8},
      {"\xEF\xBB\xBF\x61 \xC3\xA9", Encoding::kUtf8},
      {"a \xE9", Encoding::kLatin1},
      {"\xFF\xFE\x61\0 \0\xE9\0"s, Encoding::kUtf16LittleEndian},
      {"\xFE\xFF\0a\0 \0\xE9"s, Encoding::kUtf16BigEndian},
      {"a\0 \0\xE9\0"s, Encoding::kUtf16LittleEndian},
      {"\0a\0 \0\xE9"s, Encoding::kUtf16BigEndian},
  };
  for (const auto& [bytes, encoding] : forms) {
    const DecodedText decoded(bytes);
    EXPECT_EQ(decoded.text(), "a é");
    EXPECT_EQ(decoded.encoding(), encoding);
    EXPECT_EQ(decoded.Encode("a é"), bytes.substr(decoded.ToFile(0)));
  }
}

TEST(DecodedTextTest, RejectsWhatIsNoText) {
  for (const std::string& bytes : {"\xFF\xFE\x61"s, "\xFF\xFE\0\xD8\x61\0"s, "\xFE\xFF\xDC\0"s,
                                   "\xFF\xFE\0\0a\0\0\0"s, "\xCA\xFE\xBA\xBE\0\0\0\x3D"s}) {
    EXPECT_THROW(DecodedText{bytes}, Error);
  }
}

TEST(DecodedTextTest, ReadsOverlongFormsAndSurrogatesAsLatin1) {
  for (const char* bytes : {"\xC0\x80", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xE2\x82"}) {
    EXPECT_EQ(DecodedText(bytes).encoding(), Encoding::kLatin1);
  }
}

TEST(DecodedTextTest, Latin1CannotHoldEveryName) {
  EXPECT_EQ(DecodedText("\xE9").Encode("π"), std::nullopt);
}

TEST(DecodedTextTest, OffsetsMoveToTheNextCharacter) {
  const DecodedText decoded("\xEF\xBB\xBFé!");
  EXPECT_EQ(decoded.ToText(1), 0);
  EXPECT_EQ(decoded.ToText(4), 2);
  EXPECT_EQ(decoded.ToText(99), 3);
  EXPECT_EQ(decoded.ToFile(1), 5);
  EXPECT_EQ(decoded.ToFile(99), 6);
}

TEST(DecodedTextTest, OffsetsOfRandomTextsMapBothWays) {
  const std::vector<std::string> characters = {"a", "\n", "é", "€", "😀"};
  std::mt19937 random(7);
  for (const std::string prefix : {"\xFF\xFE", "\xFE\xFF", "\xEF\xBB\xBF", "\xE9 "}) {
    const DecodedText form(prefix);
    std::string bytes = prefix;
    std::string text = form.text();
    std::vector<std::pair<uint32_t, uint32_t>> starts;
    for (int i = 0; i < 300; ++i) {
      const std::string& character = characters[random() % characters.size()];
      if (const auto encoded = form.Encode(character)) {
        starts.emplace_back(text.size(), bytes.size());
        text += character;
        bytes += *encoded;
      }
    }
    const DecodedText decoded(bytes);
    EXPECT_EQ(decoded.text(), text);
    for (const auto& [in_text, in_file] : starts) {
      EXPECT_EQ(decoded.ToFile(in_text), in_file);
      EXPECT_EQ(decoded.ToText(in_file), in_text);
    }
  }
}

}  // namespace
}  // namespace refsynth
