#include "platform/wiring/start_up_judge.hpp"

#include <string_view>
#include <utility>

namespace lcdvp::platform {
namespace {

enum oddness_of { usual = 0, less_usual = 1, rare = 3, senseless = 8 };

constexpr unsigned function_set = 0x20, eight_bits = 0x10;

int instruction_oddness(unsigned word) {
  const auto is_among = [word](std::string_view words) {
    return words.find(static_cast<char>(word)) != std::string_view::npos;
  };
  if (is_among("\x01\x06\x08\x0C\x20\x28\x30\x38\x40\x80\xC0\x94\xD4")) return usual;
  if (is_among("\x02\x0D\x0E\x0F\x10\x14\x18\x1C")) return less_usual;
  if (word >= 0x80) return (word & 0x3F) < 40 ? less_usual : senseless;
  if (word >= 0x40) return word % 8 == 0 ? less_usual : rare;
  return word == 0 ? senseless : rare;
}

int character_oddness(unsigned code) {
  const bool is_letter = (code | 0x20) >= 'a' && (code | 0x20) <= 'z';
  if (is_letter || code == ' ' || (code >= '0' && code <= '9')) return usual;
  if (code > ' ' && code < 0x80) return less_usual;
  return code < 8 || code >= 0xA0 ? rare : senseless;
}

}  // namespace

bool start_up_judge::take(bool rs, unsigned lines) {
  if (in_halves_ && std::exchange(loses_strobe_, false)) return true;
  unsigned word = four_lines_ ? lines << 4 : lines;
  if (in_halves_) {
    if (!first_half_) {
      first_half_ = word;
      first_half_rs_ = rs;
      return true;
    }
    if (rs != first_half_rs_) return false;
    word = *std::exchange(first_half_, std::nullopt) | lines;
  }
  if (!rs) return take_instruction(word);
  take_data(word);
  return width_suits_;
}

bool start_up_judge::take_instruction(unsigned word) {
  constexpr int most_strays = 2;
  // Many drivers send their first function sets as two halves, and the second is then a word.
  if (std::exchange(follows_wide_set_, false) && word == 0) return true;
  oddness_ += instruction_oddness(word);
  if ((word & 0xE0) == function_set) {
    const bool halves = (word & eight_bits) == 0;
    in_halves_ = halves && four_lines_;
    width_suits_ = halves == four_lines_;
    follows_wide_set_ = four_lines_ && !halves;
    words_ = most_strays;
    return true;
  }
  if (word >= 0x40 || word < 4) writes_patterns_ = (word & 0xC0) == 0x40;
  if (word == 0x01 || word == 0x06) prepared_ = true;
  if ((word & 0xFC) == 0x0C) turned_on_ = true;
  // Setting up the ports may make a strobe or two before the first function set.
  if (!width_suits_) oddness_ += rare;
  return width_suits_ || ++words_ <= most_strays;
}

void start_up_judge::take_data(unsigned word) {
  oddness_ += !writes_patterns_ ? character_oddness(word) : word < 0x20 ? usual : rare;
}

}  // namespace lcdvp::platform
