#pragma once

#include <optional>

#include "tlm_sockets/state_list.hpp"

namespace lcdvp::detail {

struct reset_moment {
  picoseconds now{}, stamp{};
  volts vcc;
  std::optional<picoseconds> head_start;
  bool oscillates = false;
  picoseconds busy_since{};
  picoseconds shortest_pulse{}, initialisation{}, oscillator_start_up{};
  std::optional<picoseconds> power_on_reset{};  ///< Empty if the chip needs a pulse instead.
};

/// Each depth includes those before it.
enum class reset_depth { none, registers, oscillator, memory };

/// What the chip must do about a reset.
struct reset_order {
  std::string_view activity{};  ///< Keeps the chip busy, unless empty.
  picoseconds since{}, until{};
  reset_depth depth = reset_depth::none;
  std::optional<picoseconds> short_pulse{};  ///< The length of a RESET* pulse that broke tRES.
};

class reset_circuit {
 public:
  bool powered() const { return powered_; }
  bool held_in_reset() const { return low_since_.has_value(); }
  bool is_pin_wired() const { return pin_wired_; }
  bool in_power_on_reset(picoseconds now) const { return now < power_on_reset_ends_; }
  /// Zero, unless a loader has moved all times.
  picoseconds started_at() const { return started_at_; }

  /// Starts afresh, with power since the head start.
  reset_order start(const reset_moment& chip);
  /// `comes_up` is true if the change of VCC starts the chip afresh.
  reset_order follow_vcc(const reset_moment& chip, bool comes_up);
  reset_order set_pin(const reset_moment& chip, bool asserted);
  /// The board has pulsed RESET* before the start.
  void assume_pulse() { first_pulse_ = pulse::settled; }
  bool awaits_first_write() const {
    return first_pulse_ == pulse::missing || first_pulse_ == pulse::by_board;
  }
  /// True if RESET* has surely not been low since power-on.
  bool take_first_write(bool has_head_start);
  /// The chip has been written to, and only a pulse before time zero can have reset it.
  bool is_pulse_overdue() const { return first_pulse_ == pulse::overdue; }

  void list_state(state_list& list);

 private:
  /// `by_board` holds only for as long as nothing is wired to RESET*.
  enum class pulse { settled, missing, by_board, overdue };

  reset_order power_on(const reset_moment& chip, picoseconds since);
  reset_order release(const reset_moment& chip, picoseconds low_since) const;
  reset_order initialise(const reset_moment& chip, picoseconds since) const;
  reset_order power_on_reset(picoseconds since) const {
    return {"the power-on reset", since, power_on_reset_ends_};
  }

  picoseconds started_at_{};
  bool powered_ = false;
  bool pin_wired_ = false;  ///< Without a wire, the board resets the chip in the head start.
  pulse first_pulse_ = pulse::settled;
  std::optional<picoseconds> low_since_;
  picoseconds power_on_reset_ends_{};
  picoseconds oscillator_stable_at_ = picoseconds::min();
};

}  // namespace lcdvp::detail
