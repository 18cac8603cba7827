#pragma once

#include "platform/hosts/capture/capture.hpp"
#include "platform/wiring/wiring.hpp"

namespace lcdvp::platform {

/// Takes `given` alone if it makes a bus, and else adds the pins that have their usual names.
/// Throws input_error, listing the channels, if that makes none.
wiring find_wiring(const capture& file, const pin_assignments& given);

std::vector<std::string> link_pin_names(const link_wiring& backpack);
/// Like `find_wiring`, for the wires to a backpack. A 74HC595's latch is `pin::cs`.
wiring find_link_wiring(const capture& file, const pin_assignments& given,
                        const link_wiring& backpack);

}  // namespace lcdvp::platform
