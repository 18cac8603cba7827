// The MCU pin that each LCD pin is wired to.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <lcdvp/bus.hpp>

#include "platform/input/lcd_pins.hpp"
#include "platform/wiring/mcu_pins.hpp"

namespace lcdvp::platform {

struct wire {
  std::uint32_t line;  ///< A line is one bit of `pin_levels`.
  port_pin at;
};

struct pin_wiring {
  wired_bus bus;
  std::vector<wire> wires;
  std::optional<port_pin> reset;
  std::optional<port_pin> irq;
  std::optional<port_pin> backlight;
  bool backlight_active_low = false;
  bool on_memory_bus = false;  ///< There are then no `wires`.
  std::string text;            ///< The wiring, as `--pins` would give it.
  /// `--pins auto` was sure of the wiring when the firmware had run for this long.
  std::optional<picoseconds> found_by;
};

/// This function reads "rs=PB4,e=PB3,…". It throws input_error.
pin_wiring parse_wiring(std::string_view text, const mcu_pins& mcu);
/// The side pins are `reset`, `irq` and the backlight's. A display on the memory bus has no others.
bool has_only_side_pins(std::string_view text);
pin_wiring parse_side_wires(std::string_view text, const mcu_pins& mcu);
/// This function reads "sda=PC4,scl=PC5" in the same way. A 74HC595 also has `latch`, whose line is
/// `pin::cs`.
pin_wiring parse_wires_to_backpack(std::string_view text, bool has_latch, const mcu_pins& mcu);

}  // namespace lcdvp::platform
