#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "tlm_sockets/pins/pin_names.hpp"

namespace lcdvp::platform {

/// From an LCD pin, like "rs" or "d4", to what it is wired to.
using pin_assignments = std::map<std::string, std::string>;

inline constexpr int most_data_pins = 16;

struct usual_name {
  std::string pin;
  bool prefixed = false;  ///< The name starts with "lcd".
};

/// Recognises an LCD pin by the names that people give it, like "LCD_EN" or "DB4".
std::optional<usual_name> usual_pin_name(std::string_view typed);

/// Reads "rs=PB4,e=PB3,…". Like all in this file, throws input_error.
pin_assignments parse_pins(std::string_view text);
/// Accepts only `names`. An error shows `example`.
pin_assignments parse_pins(std::string_view text, const std::vector<std::string>& names,
                           std::string_view example);
std::vector<std::string> lcd_pin_names();
}  // namespace lcdvp::platform
