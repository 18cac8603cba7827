#pragma once

#include "platform/hosts/firmware/loaded_firmware.hpp"
#include "platform/session/host.hpp"

namespace lcdvp::platform {

/// Throws input_error if the firmware or an option does not suit an AVR.
host_plan avr_plan(const std::shared_ptr<loaded_firmware>& firmware);

}  // namespace lcdvp::platform
