#include "languages/java/lombok/naming.h"

#include <algorithm>
#include <array>
#include <clocale>
#include <cwctype>
#include <utility>

#include "languages/java/source/unescaped.h"

namespace refsynth::languages::java::lombok {
namespace {

struct Letter {
  char32_t code = 0;
  std::string_view rest;
};

Letter FirstLetter(std::string_view text) {
  if (text.empty()) return {};
  const auto lead = static_cast<unsigned char>(text[0]);
  const size_t length = lead < 0x80 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  char32_t code = length == 1 ? lead : lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    code = code << 6U | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  return {code, text.substr(std::min(length, text.size()))};
}

// Null where the C library has no table of Unicode's cases.
locale_t Unicode() {
  static const locale_t locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  return locale;
}

char32_t Upper(char32_t code) {
  return Unicode() != nullptr ? towupper_l(code, Unicode()) : std::towupper(code);
}

char32_t Lower(char32_t code) {
  return Unicode() != nullptr ? towlower_l(code, Unicode()) : std::towlower(code);
}

bool StartsLower(std::string_view text) {
  const char32_t code = FirstLetter(text).code;
  return Upper(code) != code || code == U'ß';
}

std::string WithFirst(char32_t (*change)(char32_t), std::string_view text) {
  const Letter first = FirstLetter(text);
  std::string changed;
  AppendUtf8(change(first.code), changed);
  return changed.append(first.rest);
}

// These endings have rules of their own in Lombok, or no singular.
constexpr auto kIrregular = std::to_array<std::string_view>(
    {"quizzes", "matrices", "indices",   "vertices", "statuses",  "aliases",  "alias",
     "species", "axes",     "testes",    "movies",   "octopodes", "buses",    "news",
     "shoes",   "synopses", "prognoses", "theses",   "diagnoses", "analyses", "crises",
     "zombies", "series",   "ves",       "us",       "is",        "ss"});

// The first that fits applies.
constexpr auto kEndings =
    std::to_array<std::pair<std::string_view, std::string_view>>({{"ies", "y"},
                                                                  {"oes", "o"},
                                                                  {"sses", "ss"},
                                                                  {"ches", "ch"},
                                                                  {"xes", "x"},
                                                                  {"shes", "sh"},
                                                                  {"s", ""},
                                                                  {"children", "child"},
                                                                  {"Children", "Child"}});

}  // namespace

std::string Folded(std::string_view name) {
  std::string folded;
  for (Letter letter{0, name}; !letter.rest.empty();) {
    letter = FirstLetter(letter.rest);
    AppendUtf8(Lower(Upper(letter.code)), folded);
  }
  return folded;
}

bool HasKnownCase(std::string_view name) {
  for (Letter letter{0, name}; !letter.rest.empty();) {
    letter = FirstLetter(letter.rest);
    // Some Latin digraphs and Georgian have a title case apart from their upper case.
    const bool has_title_case = (letter.code >= 0x1C4 && letter.code <= 0x1F3) ||
                                (letter.code >= 0x10D0 && letter.code <= 0x10FF);
    if (has_title_case || (letter.code >= 0x80 && Unicode() == nullptr)) return false;
  }
  return true;
}

std::optional<std::string> Naming::Base(std::string_view field) const {
  if (prefixes.empty()) return std::string(field);
  for (const std::string& prefix : prefixes) {
    if (prefix.empty()) return std::string(field);
    if (field.size() <= prefix.size() || !field.starts_with(prefix)) continue;
    const std::string_view rest = field.substr(prefix.size());
    const auto last = static_cast<unsigned char>(prefix.back());
    const bool ends_in_letter = last >= 0x80 || Upper(last) != Lower(last);
    if (!ends_in_letter || !StartsLower(rest)) return WithFirst(Lower, rest);
  }
  return std::nullopt;
}

std::string Naming::Joined(std::string_view verb, std::string_view base) const {
  if (verb.empty()) return std::string(base);
  const char32_t second = FirstLetter(FirstLetter(base).rest).code;
  const bool stays = as_beans && Lower(second) != second;
  return std::string(verb).append(stays ? std::string(base) : WithFirst(Upper, base));
}

std::vector<std::string> Naming::Accessors(std::string_view verb, std::string_view field,
                                           bool is_boolean) const {
  const std::optional<std::string> base = Base(field);
  if (!base) return {};
  std::vector<std::string> stems = {*base};
  if (is_boolean && base->starts_with("is") && base->size() > 2 && !StartsLower(base->substr(2))) {
    stems.push_back(base->substr(2));
  }
  if (fluent && verb != "with") return stems;
  std::ranges::reverse(stems);
  std::vector<std::string> names;
  for (const std::string& stem : stems) {
    if (is_boolean && verb == "get") names.push_back(Joined("is", stem));
    names.push_back(Joined(verb, stem));
  }
  return names;
}

std::optional<std::string> SingularOf(std::string_view plural) {
  const std::string folded = Folded(plural);
  const auto ends = [&](std::string_view ending) { return folded.ends_with(ending); };
  if (std::ranges::any_of(kIrregular, ends)) return std::nullopt;
  for (const auto& [ending, singular] : kEndings) {
    if (!ends(Folded(ending))) continue;
    const bool is_word = ending.ends_with("ren");
    if (is_word && !plural.ends_with(ending)) continue;
    // Lombok takes `children` only as a word of its own, and the others only as part of one.
    const bool is_whole = plural.size() == ending.size();
    if (!plural.ends_with(ending) || (is_word ? ending[0] == 'c' && !is_whole : is_whole)) break;
    return std::string(plural.substr(0, plural.size() - ending.size())).append(singular);
  }
  return std::nullopt;
}

}  // namespace refsynth::languages::java::lombok
