// This file turns `--pins`, or its absence, into the wires from an MCU to a display or backpack.
#pragma once

#include "platform/hosts/firmware/loaded_firmware.hpp"
#include "platform/wiring/pin_wiring.hpp"

namespace lcdvp::platform {

/// `usual` is the machine's default. The function throws input_error, which names the option.
pin_wiring choose_wiring(const loaded_firmware& firmware, const std::string& usual);

}  // namespace lcdvp::platform
