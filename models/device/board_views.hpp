// What a whole board shows and measures. Each function first lets time come to `now`.
#pragma once

#include "models/device/running_board.hpp"

namespace lcdvp::detail {

/// Returns UTF-8, one string for each of the glass's rows of text, or none if it shows graphics.
std::vector<std::string> text_of(running_board& lcd, picoseconds now);
/// Returns what the drive would do to the glass if it went on unchanged.
exposure exposure_of(running_board& lcd, picoseconds now);
supply_levels supplies_of(running_board& lcd, picoseconds now);
supply_current current_of(running_board& lcd, picoseconds now);
chip_state state_of(running_board& lcd, picoseconds now);
/// A display that measures its waveforms has an exposure of its own, so it is an argument.
snapshot snapshot_of(running_board& lcd, picoseconds now, exposure seen);

}  // namespace lcdvp::detail
