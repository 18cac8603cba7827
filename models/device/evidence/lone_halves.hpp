// A strobe that a busy chip ignores may put the bus out of step, or be all that keeps it in step.
#pragma once

#include "models/device/running_board.hpp"

namespace lcdvp::detail {

struct lone_halves {
  bus_events meant;                ///< The board's record, without the spare strobes.
  std::vector<picoseconds> spare;  ///< If the chip took these, the bus would be out of step.
  picoseconds slip = never;        ///< When a half that the master meant was first ignored alone.
  std::set<picoseconds> hasty{};   ///< The cycles that come too early even with the bus in step.
};

lone_halves lone_halves_of(running_board& lcd);
/// Adds to the log's entries what became of the bus.
void explain_lone_halves(running_board& lcd);

}  // namespace lcdvp::detail
