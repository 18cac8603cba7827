// Faults in a board's wires, as text: "cut:COM3,swap:SEG1:SEG2", or "none".
#pragma once

#include <lcdvp/board.hpp>

namespace lcdvp::platform {

/// Throws input_error for bad text. `validate` checks that the board has these wires.
std::vector<wire_fault> parse_faults(std::string_view text);
std::string faults_text(const std::vector<wire_fault>& faults);

}  // namespace lcdvp::platform
