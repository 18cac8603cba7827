#pragma once

#include "platform/input/script.hpp"
#include "platform/session/host.hpp"

namespace lcdvp::platform {

/// The plan keeps references to both arguments.
host_plan script_plan(const script& source, const board& lcd_board);

}  // namespace lcdvp::platform
