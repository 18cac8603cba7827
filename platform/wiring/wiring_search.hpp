// Searches the strobes on an MCU's pins for the wirings that give a valid start-up.
#pragma once

#include <functional>
#include <string>

#include "platform/wiring/strobe_log.hpp"
#include "platform/wiring/wiring.hpp"

namespace lcdvp::platform {

struct wiring_candidate {
  wiring pins;
  int oddness = 0;
  bool is_in_order = false;  ///< The data lines are on neighbouring pins of one port.
  bool has_plain_start = false;
};

using pin_namer = std::function<std::string(port_pin)>;

/// Returns the likeliest wiring, and then those that fit about as well. E may be given.
std::vector<wiring_candidate> likely_wirings(const strobe_log& log, const pin_namer& name,
                                             std::optional<port_pin> strobe_pin = std::nullopt);

}  // namespace lcdvp::platform
