#pragma once

#include <lcdvp/board.hpp>
#include <lcdvp/link.hpp>

#include "platform/cpu/cpu.hpp"
#include "platform/input/lcd_pins.hpp"

namespace lcdvp::platform {

struct wire {
  std::string pin;          ///< The display's or backpack's end, like "rs", "d4", "bl" or "latch".
  std::string end;          ///< The master's end, like "PB4" or "Channel 3".
  std::uint32_t line = 0;   ///< Its bit of `pin_levels`. The backlight and IRQ* have none.
  port_pin at{};            ///< Where `end` is on an MCU.
  std::size_t channel = 0;  ///< Where `end` is in a capture.

  friend bool operator==(const wire& a, const wire& b) { return a.pin == b.pin && a.end == b.end; }
};

struct wiring {
  link_wiring link{};
  bus_kind bus = bus_kind::m68_8;
  std::vector<wire> wires{};
  pin_levels tied{};           ///< The pins that are not wired rest at these levels.
  bool on_memory_bus = false;  ///< The bus pins then have no wires.
  /// `--pins auto` was sure of the wiring when the firmware had run for this long.
  std::optional<picoseconds> found_by{};

  /// Null if that pin is not wired.
  const wire* find(std::string_view pin) const;
  bool has(std::uint32_t lines) const;
  bool can_read() const { return on_memory_bus || has(pin::rw | pin::rd | pin::sod); }
  pin_levels with_tied_pins(pin_levels levels) const {
    return {levels.high | tied.high, levels.driven | tied.driven, levels.unknown};
  }
  /// The master's levels on the bus once a port has changed.
  pin_levels levels_after(pin_levels before, int port, port_levels levels) const;
  /// As `--pins` would give it. For people only: it is never read again.
  std::string text() const;
  /// Sets the board's bus. Throws if the board does not have these pins.
  void fit(board& lcd_board) const;
};

/// The bus that these pins of a chip make. Throws input_error if they make none.
wiring bus_wired_by(const pin_assignments& pins);
/// `ends` has "scl", "sda" and a 74HC595's "latch", in the order in which to list them.
wiring wired_to_backpack(const link_wiring& backpack,
                         const std::vector<std::pair<std::string, std::string>>& ends);
/// The wires from an expander's pins, P0 to P7, to the display.
wiring outputs_of(const backpack_wiring& outputs);

}  // namespace lcdvp::platform
