#pragma once

#include <functional>

#include <lcdvp/backpack_wiring.hpp>
#include <lcdvp/pins.hpp>

#include "tlm_sockets/state_list.hpp"

namespace lcdvp::detail {

/// What an expander does to its pins. A pin that is neither strong nor high floats.
struct port_drive {
  std::uint8_t high = 0;
  std::uint8_t strong = 0;  ///< A pin that is high but not strong has only a pull-up.
};

/// Throws std::invalid_argument for a pin that is missing or used twice, or E2 with one chip.
void check_outputs(const backpack_wiring& wiring, int chips);

class backpack_port {
 public:
  using backlight_switch = std::function<void(bool lit)>;

  /// The wiring must be valid, and the decoder must outlive the port. The switch may be empty.
  backpack_port(const backpack_wiring& wiring, pin_decoder& pins, backlight_switch on_backlight)
      : wiring_{wiring}, pins_{&pins}, on_backlight_{std::move(on_backlight)} {}

  /// Sets the outputs without telling the display.
  void preset(port_drive outputs) { outputs_ = outputs; }
  /// The first call gives the expander's power-up state.
  void drive(picoseconds now, port_drive outputs);
  /// Returns the levels that the expander reads on its pins. A floating pin reads as low.
  std::uint8_t sense(picoseconds now) const;

  /// A backlight that has no pin is always lit.
  bool backlight() const;
  /// Whether E or E2 has risen since power-up.
  bool has_strobed() const { return has_strobed_; }

  /// Told of the pins that are high, each time that the expander drives them. May be empty.
  std::function<void(picoseconds, std::uint8_t)> on_outputs;

  void list_state(state_list& list);

 private:
  pin_levels display_levels() const;
  void switch_backlight();

  backpack_wiring wiring_;
  pin_decoder* pins_;
  backlight_switch on_backlight_;
  port_drive outputs_;
  std::optional<pin_levels> levels_;
  std::optional<bool> lit_;  ///< What the switch was last told.
  bool has_strobed_ = false;
};

}  // namespace lcdvp::detail
