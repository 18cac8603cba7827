// Follows VCC down and up again, and knows whether that was a power cycle fit for a reset.
#pragma once

#include <string>

#include "tlm_sockets/state_list.hpp"

namespace lcdvp::detail {

class chip_core;

/// Below this a chip forgets everything, and drives nothing.
inline constexpr volts dead_below{1};

class power_cycle {
 public:
  /// Before the start, a supply that is not up has been off for long.
  void start(const chip_core& chip);
  /// Returns whether the chip comes up afresh at this change of VCC.
  bool follow(const chip_core& chip, volts earlier);
  /// RESET* has taken over, so a further rise starts nothing.
  void end_rise() { rising_ = false; }

  /// Whether VCC was off for long enough to rearm the chip's own reset, or else the board's.
  bool was_off_long_enough(const chip_core& chip) const;
  bool defeats_internal_reset(const chip_core& chip) const;
  /// Says how it does.
  std::string fault(const chip_core& chip) const;

  void list_state(state_list& list);

 private:
  static constexpr picoseconds very_long = std::chrono::hours{24};

  picoseconds off_since_{}, rise_began_{};
  picoseconds off_time_ = very_long;  ///< The longest since the chip last died.
  picoseconds rise_time_{};
  bool rising_ = false;
};

}  // namespace lcdvp::detail
