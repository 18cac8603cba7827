// This file checks the clock of a serial master that has no pins.
#pragma once

#include <lcdvp/controller.hpp>

namespace lcdvp::platform {

/// This function reports `bus-timing` if a square clock of this period is too fast or too slow for
/// the chip.
void check_serial_period(controller& chip, picoseconds now, picoseconds period, bool chip_sends);

}  // namespace lcdvp::platform
