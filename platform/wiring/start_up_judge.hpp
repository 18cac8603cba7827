// Judges how much a stream of strobes looks like the use of a character display.
#pragma once

#include <bitset>
#include <optional>

#include "platform/wiring/word_sense.hpp"

namespace lcdvp::platform {

class start_up_judge {
 public:
  /// With `loses_strobe`, the chip is still busy at the first strobe after the change to 4 bits.
  start_up_judge(int width, bool loses_strobe)
      : four_lines_{width == 4}, loses_strobe_{loses_strobe} {}

  /// `lines` has the lowest wired line in bit 0. A result of false means that this is no start-up.
  bool take(bool rs, unsigned lines);
  /// A start-up has the wired width, and turns the display on.
  bool is_complete() const { return width_suits_ && turned_on_; }
  /// The words before the first text turn the display on and do something more.
  /// None of them is rare.
  bool has_plain_start() const {
    const bool turns_on = (start_words_.to_ulong() >> 0x0C & 0xF) != 0;
    return !has_odd_start_ && turns_on && start_words_.count() >= (has_set_ ? 1 : 2);
  }
  /// Each word that firmware seldom sends adds to this.
  int oddness() const { return oddness_; }

 private:
  bool take_instruction(unsigned word);
  void take_data(unsigned word);
  void note_start_word(unsigned word);
  void note_repeat(bool rs, unsigned word);

  bool four_lines_;
  bool loses_strobe_;
  bool in_halves_ = false;
  std::optional<unsigned> first_half_;
  bool first_half_rs_ = false;
  int words_ = 0;
  bool width_suits_ = false;
  bool follows_wide_set_ = false;
  bool turned_on_ = false;
  bool writes_patterns_ = false;
  bool is_starting_ = true;
  bool has_odd_start_ = false;
  bool has_set_ = false;
  std::bitset<0x20> start_words_;
  unsigned last_word_ = 0;
  int repeats_ = 0;
  text_sense text_;
  int oddness_ = 0;
};

}  // namespace lcdvp::platform
