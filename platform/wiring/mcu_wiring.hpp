// Reads `--pins` for an MCU. Each function throws input_error.
#pragma once

#include "platform/wiring/mcu_pins.hpp"
#include "platform/wiring/wiring.hpp"

namespace lcdvp::platform {

/// The text is like "rs=PB4,e=PB3,…".
wiring parse_wiring(std::string_view text, const mcu_pins& mcu);
/// The side pins are `reset`, `irq` and the backlight's. A display on the memory bus has no others.
bool has_only_side_pins(std::string_view text);
wiring parse_side_wires(std::string_view text, const mcu_pins& mcu);

/// Without a text like "sda=PC4,scl=PC5", the backpack is on the MCU's TWI unit.
wiring wire_backpack(const link_wiring& backpack, const std::optional<std::string>& text,
                     const mcu_pins& mcu);

}  // namespace lcdvp::platform
