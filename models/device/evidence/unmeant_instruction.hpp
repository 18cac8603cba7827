#pragma once

#include "models/device/running_board.hpp"

namespace lcdvp::detail {

/// If the instruction that a word was lost in is none that the master meant, says how it came
/// about.
void explain_unmeant_instruction(running_board& lcd, violation& broken, lost_word& lost);

}  // namespace lcdvp::detail
