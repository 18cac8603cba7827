#pragma once

#include <string_view>

#include <lcdvp/link.hpp>

namespace lcdvp::platform {

/// The text is like "27", "mcp23008:20" or "74hc595". The result has the usual outputs.
link_wiring parse_backpack(std::string_view text);
/// The text is like "rs=P4,e=P7,…". Both throw input_error or std::invalid_argument.
backpack_wiring parse_backpack_pins(std::string_view text);

}  // namespace lcdvp::platform
