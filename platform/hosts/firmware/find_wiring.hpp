// Finds how firmware expects a character display to be wired, by running it with none.
#pragma once

#include "platform/hosts/firmware/loaded_firmware.hpp"
#include "platform/wiring/wiring_search.hpp"

namespace lcdvp::platform {

struct wiring_probe {
  std::vector<wiring_candidate> candidates;  ///< The wiring is sure if there is just one.
  std::string seen;                          ///< What the firmware did.
  picoseconds ran_for{};
};

/// The firmware runs with its scenario's controls at rest, until the wiring is sure but for no
/// longer than `seconds`, or 8 s.
wiring_probe probe_wiring(const loaded_firmware& firmware, double seconds);

/// Returns one candidate. Unless that is sure, throws input_error with them all.
wiring_probe find_wiring(const loaded_firmware& firmware);

}  // namespace lcdvp::platform
