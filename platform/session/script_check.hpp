#pragma once

#include <lcdvp/board.hpp>

#include "platform/input/script.hpp"

namespace lcdvp::platform {

/// Throws input_error, as "file:line: cause". Text is left for later, as the ROM bank can change.
void check_script(const script& source, const board& lcd_board, const bus_spec& bus);

}  // namespace lcdvp::platform
