// Hints about what never got as far as the chips.
#pragma once

#include <lcdvp/hint.hpp>

#include "models/device/running_board.hpp"

namespace lcdvp::detail {

std::optional<hint> cut_beats_hint(running_board& lcd);
std::optional<hint> no_answer_hint(running_board& lcd);

}  // namespace lcdvp::detail
