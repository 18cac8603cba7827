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
  note_repeat(rs, word);
  if (turned_on_ ? rs || word >= 0x40 : rs && !writes_patterns_) is_starting_ = false;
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
  if (is_starting_) note_start_word(word);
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

// Whatever comes before the first function set may be a stray.
void start_up_judge::note_start_word(unsigned word) {
  const bool is_set = (word & 0xE0) == function_set;
  if (is_set && !width_suits_) {
    start_words_.reset();
    has_odd_start_ = false;
  }
  if (is_set) has_set_ = ((word & eight_bits) == 0) == four_lines_;
  has_odd_start_ = has_odd_start_ || instruction_oddness(word) > less_usual;
  if (word < function_set && (width_suits_ || !four_lines_)) start_words_.set(word);
}

// A clock that is taken for the strobe reads each word many times.
void start_up_judge::note_repeat(bool rs, unsigned word) {
  constexpr int usual_repeats = 3;
  const unsigned whole = word | (rs ? 0x100 : 0);
  repeats_ = std::exchange(last_word_, whole) == whole ? repeats_ + 1 : 0;
  const bool fills_or_shifts = rs ? word <= ' ' || word == 0xFF : word >> 4 == 1;
  if (repeats_ >= usual_repeats && !fills_or_shifts) oddness_ += 2 * less_usual;
}

void start_up_judge::take_data(unsigned word) {
  oddness_ += !writes_patterns_ ? text_.take(word) : word < 0x20 ? usual : rare;
}

}  // namespace lcdvp::platform
