// Loads firmware, and chooses the machine that runs it. See docs/guides/firmware.md.
#pragma once

#include <string>

#include "platform/hosts/firmware/firmware_options.hpp"
#include "platform/session/control_panel.hpp"
#include "platform/session/host.hpp"

namespace lcdvp::platform {

struct firmware_plan {
  /// The plan's `wire` sets the bus from the data pins. If its hosts' limit is `never`, they end
  /// with their scenario.
  host_plan hosts;
  /// How to get source lines, if the file has none. Shown once, after any violation or fault.
  std::string source_hint;
  std::shared_ptr<control_panel> panel;
};

/// Throws input_error for a bad file or option. The MCU's supply is the board's logic level.
firmware_plan load_firmware(const firmware_options& options, const board& lcd_board);

}  // namespace lcdvp::platform
