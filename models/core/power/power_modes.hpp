// Sleep, which stops the display, and standby, which stops the oscillator too.
#pragma once

#include "models/core/bus/instruction_table.hpp"
#include "models/core/chip_core.hpp"

namespace lcdvp::detail {

/// Replaced by a new one at each reset.
class power_modes {
 public:
  bool awake() const { return !slp_ && !stb_; }
  bool standby() const { return stb_; }
  power_mode saving() const {
    return stb_ ? power_mode::standby : slp_ ? power_mode::sleep : power_mode::awake;
  }
  /// Returns how the chip works with its display on or off, if it draws `operating` while awake.
  operating_mode mode(const chip_core& chip, bool display_on, amperes operating) const {
    return {display_on, awake() && display_on, awake() ? operating : chip.type().current.sleep};
  }

  void set(chip_core& chip, bool slp, bool stb);
  static void start_oscillation(chip_core& chip);

  /// Reports a write that follows start oscillation too soon.
  static void check_oscillator(const chip_core& chip) {
    if (chip.now() < chip.timer().settled_at()) report_unstable_oscillator(chip);
  }

  /// Reports it if the mode refuses an access that is called `name`.
  bool accepts(const chip_core& chip, std::string_view name,
               also_in modes = also_in::no_other_mode) const {
    if (awake() || modes == also_in::sleep_and_standby) return true;
    if (stb_ && modes == also_in::standby) return true;
    report_refusal(chip, name);
    return false;
  }

  static void find_conditions(const chip_core& chip, conditions& found);
  void list_state(state_list& list);

 private:
  [[gnu::cold]] static void report_unstable_oscillator(const chip_core& chip);
  [[gnu::cold]] void report_refusal(const chip_core& chip, std::string_view name) const;

  bool slp_ = false;
  bool stb_ = false;
};

}  // namespace lcdvp::detail
