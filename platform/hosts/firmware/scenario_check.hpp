#pragma once

#include <lcdvp/board.hpp>

#include "platform/hosts/firmware/loaded_firmware.hpp"

namespace lcdvp::platform {

/// Both throw input_error, as "file:line: cause".
void check_controls(const loaded_firmware& firmware);
void check_steps(const loaded_firmware& firmware, const board& lcd_board);

}  // namespace lcdvp::platform
