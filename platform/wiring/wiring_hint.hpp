// The hint that other pins, or another order, would give a valid start-up.
#pragma once

#include <lcdvp/backpack_wiring.hpp>
#include <lcdvp/board.hpp>
#include <lcdvp/hint.hpp>

#include "platform/wiring/wiring_search.hpp"

namespace lcdvp::platform {

inline constexpr std::size_t strobes_for_a_hint = 400;

bool takes_usual_start_up(const board& lcd_board);

/// Adds the hint unless `given`, which `option` sets, is among the candidates.
void add_wiring_hint(const std::vector<wiring_candidate>& candidates, const std::string& option,
                     const wiring& given, std::vector<hint>& hints);

/// `outputs` has the expander's pins as port 0.
void add_backpack_wiring_hint(const strobe_log& outputs, const backpack_wiring& given,
                              const board& lcd_board, std::vector<hint>& hints);

}  // namespace lcdvp::platform
