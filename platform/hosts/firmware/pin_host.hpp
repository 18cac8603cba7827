// An MCU that masters a display pin by pin, or through its I2C unit.
#pragma once

#include "platform/hosts/firmware/loaded_firmware.hpp"
#include "platform/session/host.hpp"
#include "platform/wiring/wiring.hpp"

namespace lcdvp::platform {

host_plan pin_plan(const std::shared_ptr<const loaded_firmware>& firmware, const wiring& wired);

}  // namespace lcdvp::platform
