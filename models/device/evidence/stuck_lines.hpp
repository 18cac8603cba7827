#pragma once

#include "models/device/running_board.hpp"

namespace lcdvp::detail {

/// The hint that the first strobe never ended, or that a line never moved though the words need it.
std::optional<hint> stuck_line_hint(running_board& lcd);

}  // namespace lcdvp::detail
