#include "platform/wiring/start_up_judge.hpp"

#include <utility>

namespace lcdvp::platform {
namespace {

constexpr unsigned function_set = 0x20, eight_bits = 0x10;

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
  // A reset leaves the chip at 8 bits, so a start-up on 8 lines may lack a function set.
  if (!width_suits_ && !four_lines_ && turned_on_) width_suits_ = true;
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
  text_.part();
  if ((word & 0xFC) == 0x0C) turned_on_ = true;
  // Setting up the ports may make a strobe or two before the first function set.
  if (width_suits_) return true;
  oddness_ += four_lines_ || instruction_oddness(word) > less_usual ? rare : less_usual;
  return ++words_ <= most_strays || (!four_lines_ && word < function_set);
}

void start_up_judge::take_data(unsigned word) {
  oddness_ += !writes_patterns_ ? text_.take(word) : word < 0x20 ? usual : rare;
}

}  // namespace lcdvp::platform
