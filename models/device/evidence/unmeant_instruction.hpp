#pragma once

#include "models/device/running_board.hpp"

namespace lcdvp::detail {

inline constexpr std::string_view single_strobes =
    "Start with the single strobes 3, 3, 3 and 2, and send halves in pairs only after those.";
inline constexpr std::string_view no_longer_wait = " A longer wait would put the bus out of step.";

/// A master leaves less time between the halves of a word than between words.
constexpr bool is_gap_within_word(picoseconds gap, picoseconds between_words) {
  return gap * 5 <= between_words * 4;
}

/// If the instruction that a word was lost in is none that the master meant, says how it came
/// about.
void explain_unmeant_instruction(running_board& lcd, violation& broken, lost_word& lost);

}  // namespace lcdvp::detail
