// The MCU pins that lead to a backpack, when firmware or an SPI unit moves them edge by edge.
#pragma once

#include "models/device/backpack/backpack.hpp"
#include "models/device/backpack/i2c_wires.hpp"
#include "platform/session/link_listener.hpp"

namespace lcdvp::platform {

/// The lines are `pin::scl`, `pin::sda`, and `pin::cs` for a 74HC595's latch.
class backpack_pins {
 public:
  /// The pins lead to the shift register, or if that is null to `bus`. Both must outlive them. The
  /// listener may be empty.
  backpack_pins(detail::hc595* shift_register, detail::i2c_target& bus, link_listener listener = {})
      : shift_register_{shift_register}, i2c_{bus}, listener_{std::move(listener)} {}

  /// A line that is not driven is high on I2C. On a 74HC595 it keeps its last level.
  void edge(picoseconds now, pin_levels master) {
    const std::uint32_t undriven = shift_register_ != nullptr ? high_ : ~0U;
    high_ = (master.high & master.driven) | (undriven & ~master.driven);
    const auto is_high = [&](std::uint32_t line) { return (high_ & line) != 0; };
    if (shift_register_ != nullptr) {
      shift_register_->edge(now, {is_high(pin::sda), is_high(pin::scl), is_high(pin::cs)});
    } else {
      i2c_.edge(now, is_high(pin::scl), is_high(pin::sda));
    }
    if (!listener_) return;
    const bool pulled_low = shift_register_ == nullptr && !i2c_.sda();
    listener_(now, {pulled_low ? high_ & ~pin::sda : high_, pin::scl | pin::sda | pin::cs});
  }

  /// This function returns what the backpack and its pull-ups put on the lines.
  pin_levels levels() const {
    if (shift_register_ != nullptr) return {};
    return {pin::scl | (i2c_.sda() ? pin::sda : 0), pin::scl | pin::sda};
  }

 private:
  detail::hc595* shift_register_;
  detail::i2c_wires i2c_;
  link_listener listener_;
  std::uint32_t high_ = 0;
};

}  // namespace lcdvp::platform
