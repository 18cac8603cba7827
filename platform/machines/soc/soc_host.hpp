#pragma once

#include "platform/hosts/firmware/loaded_firmware.hpp"
#include "platform/session/host.hpp"

namespace lcdvp::platform {

bool is_soc_cpu(std::string_view mcu);

/// Throws input_error if the firmware or an option does not suit the SoC.
host_plan soc_plan(const std::shared_ptr<loaded_firmware>& firmware);

}  // namespace lcdvp::platform
