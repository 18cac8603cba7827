#include "platform/wiring/word_sense.hpp"

#include <string_view>
#include <utility>

namespace lcdvp::platform {
namespace {

bool is_among(unsigned code, std::string_view codes) {
  return codes.find(static_cast<char>(code)) != std::string_view::npos;
}

bool is_small(unsigned code) { return code >= 'a' && code <= 'z'; }
bool is_capital(unsigned code) { return code >= 'A' && code <= 'Z'; }

int character_oddness(unsigned code) {
  if (is_small(code) || is_capital(code)) return is_among(code | 0x20, "jqxz") ? less_usual : usual;
  if (code == ' ' || (code >= '0' && code <= '9')) return usual;
  const bool is_katakana = code >= 0xA6 && code <= 0xDF;
  if (is_katakana || is_among(code, ":.,-!%=/?*+#()<>'\xFF")) return less_usual;
  return code < 8 || (code > ' ' && code < 0x80) || code >= 0xA0 ? rare : senseless;
}

}  // namespace

int instruction_oddness(unsigned word) {
  if (is_among(word, "\x01\x06\x08\x0C\x20\x28\x30\x38\x40\x80\xC0\x94\xD4")) return usual;
  if (is_among(word, "\x02\x0D\x0E\x0F\x10\x14\x18\x1C\x2C\x32\x33\x3C\x3F")) return less_usual;
  if (word >= 0x80) return (word & 0x3F) < 40 ? less_usual : senseless;
  if (word >= 0x40) return word % 8 == 0 ? less_usual : rare;
  return word == 0 ? senseless : rare;
}

int rarity_of(const std::vector<std::uint8_t>& text) {
  constexpr std::string_view commonest_first = "etaoinsrlcdmhupgfbwyvkxjzq";
  constexpr int letters_alike = 7, mixed_pair = 2;
  const auto is_letter = [](unsigned code) { return is_small(code) || is_capital(code); };
  const auto is_vowel = [](unsigned code) { return is_among(code | 0x20, "aeiouy"); };
  int sum = 0;
  unsigned last = ' ';
  for (const unsigned code : text) {
    if (is_letter(code)) {
      sum += static_cast<int>(commonest_first.find(static_cast<char>(code | 0x20))) / letters_alike;
      if (is_letter(last) && code != last && is_vowel(code) == is_vowel(last)) ++sum;
    }
    if (is_letter(code) != is_letter(last) && code != ' ' && last != ' ') sum += mixed_pair;
    last = code;
  }
  return sum;
}

// Words seldom have a capital after a small letter or many consonants in a row.
int text_sense::take(unsigned code) {
  const unsigned last = std::exchange(last_, code);
  const bool is_letter = is_small(code) || is_capital(code);
  consonants_ = is_letter && !is_among(code | 0x20, "aeiouy") ? consonants_ + 1 : 0;
  return character_oddness(code) + (is_small(last) && is_capital(code) ? 2 * less_usual : usual) +
         (is_small(code) && consonants_ > 3 ? less_usual : usual);
}

}  // namespace lcdvp::platform
