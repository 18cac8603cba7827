#pragma once

#include "tlm_sockets/pins/pin_checker.hpp"
#include "tlm_sockets/pins/pin_sample.hpp"

namespace lcdvp::detail {

constexpr pin_event rise_at(picoseconds time) { return {time, pin::scl, pin_event::kind::rose}; }
constexpr pin_event fall_at(picoseconds time) { return {time, pin::scl, pin_event::kind::fell}; }
constexpr pin_event input_at(picoseconds time) {
  return {time, pin::sda, pin_event::kind::changed};
}

/// The last edges of the clock within one frame.
struct serial_clock {
  picoseconds rose = long_ago;
  picoseconds fell = long_ago;
  bool sending = false;  ///< The chip sent the last bit.

  /// Between bytes a master must be free to wait for the chip, so there a period has no maximum.
  void rise(pin_checker& checker, picoseconds now, bool chip_sends, bool within_byte);
  void fall(pin_checker& checker, picoseconds now);
  void list_state(state_list& list);
};

}  // namespace lcdvp::detail
