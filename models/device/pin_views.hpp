// The voltages on a board's analogue pins. Each function first lets time come to `now`.
#pragma once

#include "models/device/running_board.hpp"

namespace lcdvp::detail {

output_levels levels_of(running_board& lcd, picoseconds now, int place);
/// Throws std::invalid_argument if the board has no such pin.
volts voltage_of(running_board& lcd, picoseconds now, std::string_view pin);

/// Lists a chip's supplies and rails, and then its COM and SEG wires.
std::vector<std::string> analogue_pins(const chip_core& chip);
/// Appends their voltages, and returns when they next change by themselves.
picoseconds add_voltages(running_board& lcd, picoseconds now, int place,
                         std::vector<double>& levels);

}  // namespace lcdvp::detail
