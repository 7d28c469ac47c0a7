#include "engine/refactor/encoding.h"

#include <gmock/gmock.h>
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

std::string FaultOf(std::string_view bytes, std::string_view encoding) {
  try {
    return "none, but " + DecodedText(bytes, encoding).text();
  } catch (const Error& error) {
    EXPECT_EQ(error.kind(), ErrorKind::kBadInput);
    return error.what();
  }
}

TEST(NamedEncodingTest, ReadsAndWritesByTheNamesOfBuildFiles) {
  struct Sample {
    std::vector<std::string> names;
    std::string bytes;
    std::string text;
  };
  const std::vector<Sample> samples = {
      {{"Shift_JIS", "SJIS", "x-sjis", "MS932", "windows-31j", "MS_Kanji"},
       "\x95\x5C\\~\xB1",
       "表\\~ｱ"},
      {{"GBK", "MS936", "x-mswin-936", "GB18030"}, "\xD6\xD0\x81\x5C", "中乗"},
      {{"GB18030"}, "\x94\x39\xFC\x36", "😀"},
      {{"Big5", "MS950", "x-windows-950", "Big5_HKSCS"}, "\xB3\x5C\"", "許\""},
      {{"Big5-HKSCS"}, "\x88\x62\x88\x66", "Ê\u0304Ê"},
      {{"EUC-JP", "EUC_JP"}, "\xC9\xBD\x8F\xB0\xA1", "表丂"},
      {{"EUC-KR", "EUC_KR", "MS949", "x-windows-949"}, "\xC7\xD1", "한"},
      {{"EUC_CN", "GB2312"}, "\xD6\xD0", "中"},
      {{"windows-1252", "Cp1252"}, "\x80\xE9", "€é"},
      {{"windows-1251", "Cp1251"}, "\xFF", "я"},
      {{"windows-1258"}, "a\xEC\xE2", "a\u0301â"},
      {{"ISO-8859-1", "ISO8859_1", "8859_1", "latin1"}, "\xC3\xA9", "Ã©"},
      {{"MacRoman"}, "\x8E", "é"},
  };
  for (const auto& [names, bytes, text] : samples) {
    for (const std::string& name : names) {
      SCOPED_TRACE(name);
      const DecodedText decoded(bytes, name);
      EXPECT_EQ(decoded.text(), text);
      EXPECT_EQ(decoded.Encode(text), bytes);
    }
  }
}

TEST(NamedEncodingTest, WritesNoCharacterAsAnother) {
  const DecodedText decoded("", "Shift_JIS");
  EXPECT_EQ(decoded.Encode("a表"), "a\x95\x5C");
  for (const char* text : {"¥", "‾", "é", "😀"})
    EXPECT_EQ(decoded.Encode(text), std::nullopt) << text;
}

TEST(NamedEncodingTest, GivesWayToAMarkAndToUtf8) {
  EXPECT_EQ(DecodedText("\xEF\xBB\xBFé", "windows-1252").text(), "é");
  EXPECT_EQ(DecodedText("\xFF\xFE\xE9\0"s, "GBK").text(), "é");
  EXPECT_EQ(DecodedText("a\0\xE9\0"s, "UTF-16LE").text(), "aé");
  EXPECT_EQ(DecodedText("\"€\"", "EUC-JP").encoding(), Encoding::kUtf8);
  for (const char* name : {"", "UTF-8", "utf8"}) {
    EXPECT_EQ(DecodedText("\xE9", name).encoding(), Encoding::kLatin1);
  }
}

TEST(NamedEncodingTest, NamesWhatItCannotRead) {
  using testing::HasSubstr;
  EXPECT_EQ(FaultOf("ab\x95\x5C\x95", "Shift_JIS"), "not valid Shift_JIS at byte 4");
  EXPECT_EQ(FaultOf("a\x95\x5C", "EUC_KR"), "not valid EUC_KR at byte 1");
  EXPECT_EQ(FaultOf("a\x81", "Cp1252"), "not valid Cp1252 at byte 1");
  for (const char* name : {"Klingon", "GBK//IGNORE", " ", "x-", "-"}) {
    EXPECT_THAT(FaultOf("a", name), HasSubstr("unknown encoding")) << name;
  }
  for (const char* name :
       {"ISO-2022-JP", "ISO-2022-KR", "ISO-2022-CN", "UTF-7", "IBM037", "UTF-32", "UTF-16"}) {
    EXPECT_THAT(FaultOf("ab", name), HasSubstr("is not supported")) << name;
  }
}

TEST(NamedEncodingTest, EveryOffsetOfRandomTextsMapsToTheNextCharacter) {
  const std::vector<std::string> characters = {"a", "\\", "\n", "é", "я", "表", "ｱ", "丂", "😀"};
  std::mt19937 random(7);
  for (const char* name : {"Shift_JIS", "EUC-JP", "GB18030", "Big5", "windows-1252"}) {
    const DecodedText form("", name);
    std::string bytes;
    std::string text;
    std::vector<uint32_t> to_file = {0};
    std::vector<uint32_t> to_text = {0};
    for (int i = 0; i < 300; ++i) {
      const std::string& character = characters[random() % characters.size()];
      const auto encoded = form.Encode(character);
      if (!encoded) continue;
      to_file.resize((text += character).size() + 1, (bytes += *encoded).size());
      to_text.resize(bytes.size() + 1, text.size());
    }
    to_file.push_back(bytes.size());
    to_text.push_back(text.size());
    const DecodedText decoded(bytes, name);
    ASSERT_EQ(decoded.text(), text);
    for (uint32_t at = 0; at < to_file.size(); ++at) ASSERT_EQ(decoded.ToFile(at), to_file[at]);
    for (uint32_t at = 0; at < to_text.size(); ++at) ASSERT_EQ(decoded.ToText(at), to_text[at]);
  }
}

}  // namespace
}  // namespace refsynth
