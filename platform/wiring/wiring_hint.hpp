// The hint that other pins, or another order, would give a valid start-up.
#pragma once

#include <lcdvp/device.hpp>

#include "platform/wiring/wiring_search.hpp"

namespace lcdvp::platform {

inline constexpr std::size_t strobes_for_a_hint = 400;

bool takes_usual_start_up(const board& lcd_board);

/// Adds the hint if a replay of `log` on other pins does better than on those that `option` gave.
void add_wiring_hint(const strobe_log& log, const pin_namer& name, const std::string& option,
                     const wiring& given, device& lcd, std::vector<hint>& hints);

/// `outputs` has the expander's pins as port 0.
void add_backpack_wiring_hint(const strobe_log& outputs, device& lcd, std::vector<hint>& hints);

}  // namespace lcdvp::platform
