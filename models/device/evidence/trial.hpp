#pragma once

#include "models/device/running_board.hpp"

namespace lcdvp::detail {

/// The hints of all chips, in order of time. One that blames the bus is among them only if a replay
/// with that mended does better. Each that a replay has tried has its `remedy`.
std::vector<hint> tried_hints(running_board& lcd);

}  // namespace lcdvp::detail
