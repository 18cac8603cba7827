#pragma once

#include "platform/hosts/firmware/loaded_firmware.hpp"
#include "platform/wiring/mcu_wiring.hpp"

namespace lcdvp::platform {

/// `usual` is the machine's default. Throws input_error, which names the option.
wiring choose_wiring(const loaded_firmware& firmware, const std::string& usual);

}  // namespace lcdvp::platform
