// The LCD's side of `--pins`: the names of its pins.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "tlm_sockets/pins/pin_names.hpp"

namespace lcdvp::platform {

/// This map leads from an LCD pin, like "rs" or "d4", to what it is wired to.
using pin_assignments = std::map<std::string, std::string>;

inline constexpr int most_data_pins = 16;

struct usual_name {
  std::string pin;
  bool prefixed = false;  ///< The name starts with "lcd".
};

/// This function knows an LCD pin by the names that people give it, like "LCD_EN" or "DB4".
std::optional<usual_name> usual_pin_name(std::string_view typed);

/// This function reads "rs=PB4,e=PB3,…". Like all in this file, it throws input_error.
pin_assignments parse_pins(std::string_view text);
/// This overload accepts only `names`. An error shows `example`.
pin_assignments parse_pins(std::string_view text, const std::vector<std::string>& names,
                           std::string_view example);
/// This function lists the names of a chip's bus pins.
std::vector<std::string> lcd_pin_names();
}  // namespace lcdvp::platform
