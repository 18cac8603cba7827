#pragma once

#include "models/device/running_board.hpp"

namespace lcdvp::detail {

/// When a poll began whose strobe has lasted far beyond the busy time, or `never`.
picoseconds held_poll_since(running_board& lcd);
/// Reports such a poll, if the chip's datasheet forbids it.
void judge_held_poll(running_board& lcd);

/// The hint that a strobe never ended, or that a line never moved though the words need it.
std::optional<hint> stuck_line_hint(running_board& lcd);

}  // namespace lcdvp::detail
