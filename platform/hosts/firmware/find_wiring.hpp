// Finds how firmware expects a character display to be wired, by running it with none.
#pragma once

#include "platform/hosts/firmware/loaded_firmware.hpp"
#include "platform/wiring/wiring_search.hpp"

namespace lcdvp::platform {

/// The firmware runs with its scenario's controls at rest, for about `length` but at most 8 s.
const strobe_log& probe_pins(const loaded_firmware& firmware, picoseconds length);

/// Throws input_error with all that may be right, unless one wiring is sure and shows something.
wiring find_wiring(const loaded_firmware& firmware);

}  // namespace lcdvp::platform
