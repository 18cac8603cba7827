#pragma once

#include <string>

#include <lcdvp/chips.hpp>
#include <lcdvp/glass.hpp>

#include "platform/input/toml_node.hpp"

namespace lcdvp::platform {

/// Changes what the table states. The table's areas replace all of the glass's, and so do its
/// icons. The result passes `validate`.
void read_glass(const toml_node& table, const chip_info& chip, glass& lcd_glass);

std::string glass_to_toml(const glass& lcd_glass, const chip_info& chip);

}  // namespace lcdvp::platform
