// A strobe that a busy chip ignores may put the bus out of step, or be all that keeps it in step.
#pragma once

#include <map>

#include "models/device/running_board.hpp"

namespace lcdvp::detail {

struct lone_halves {
  bus_events meant;  ///< The board's record, without the strobes that have no partner.
  /// From each strobe that the bus is the better for losing, to the one that had no partner.
  std::map<picoseconds, picoseconds> spare{};
  picoseconds slip = never;       ///< When the loss of one half first garbled the words after it.
  std::set<picoseconds> hasty{};  ///< The cycles that come too early even with the bus in step.
};

lone_halves lone_halves_of(running_board& lcd);
/// Adds to the log's entries what became of the bus.
void explain_lone_halves(running_board& lcd);

}  // namespace lcdvp::detail
