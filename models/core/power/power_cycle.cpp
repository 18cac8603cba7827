#include "models/core/power/power_cycle.hpp"

#include "models/core/chip_core.hpp"

namespace lcdvp::detail {
namespace {

bool is_off(const chip_core& chip, volts vcc) {
  const std::optional<internal_reset_limits>& own = chip.type().reset.internal;
  if (!own) return vcc < dead_below;
  return vcc <= (own->rise_shares
                     ? std::min(own->off_level, chip.settings().vcc * own->rise_shares->min)
                     : own->off_level);
}

}  // namespace

void power_cycle::start(const chip_core& chip) {
  *this = {};
  off_since_ = rise_began_ = chip.now();
  rising_ = chip.inputs().vcc < chip.type().vcc.min;
}

bool power_cycle::follow(const chip_core& chip, volts earlier) {
  const volts vcc = chip.inputs().vcc;
  const volts lowest = chip.type().vcc.min;
  const picoseconds now = chip.stamp();
  if (vcc < earlier && earlier >= lowest) rising_ = false;
  // Ripple may take a chip back below the threshold before it has come up.
  if (vcc < dead_below && earlier >= dead_below && !rising_) off_time_ = {};
  if (is_off(chip, vcc) && !is_off(chip, earlier)) off_since_ = now;
  if (is_off(chip, earlier) && !is_off(chip, vcc)) {
    off_time_ = std::clamp(now - off_since_, off_time_, very_long);
    rise_began_ = now;
  }
  if (vcc <= earlier || vcc < dead_below) return false;

  const std::optional<internal_reset_limits>& own = chip.type().reset.internal;
  const volts top = own ? own->upper_level : lowest;
  const bool wakes = earlier < dead_below;
  const bool goes_on = rising_ && chip.timer().initialising() && (earlier < lowest || vcc >= top);
  // A chip that asks for no time off may come back from just below its threshold.
  if (wakes && own && own->shortest_off == 0s && off_time_ == 0s) rise_began_ = now;
  const bool is_timed =
      own && own->rise_shares
          ? (rising_ || wakes) && earlier < chip.settings().vcc * own->rise_shares->max
          : wakes || goes_on;
  rising_ = (rising_ || wakes) && vcc < top;
  if (is_timed) rise_time_ = std::min(now - rise_began_, very_long);
  return wakes || goes_on;
}

bool power_cycle::was_off_long_enough(const chip_core& chip) const {
  const std::optional<internal_reset_limits>& own = chip.type().reset.internal;
  return off_time_ >= (own ? own->shortest_off : chip.type().reset.pulse);
}

bool power_cycle::defeats_internal_reset(const chip_core& chip) const {
  const std::optional<internal_reset_limits>& own = chip.type().reset.internal;
  return own && chip.inputs().vcc >= dead_below &&
         (!was_off_long_enough(chip) || rise_time_ > own->longest_rise);
}

std::string power_cycle::fault(const chip_core& chip) const {
  const internal_reset_limits& own = chip.type().reset.internal.value();
  if (was_off_long_enough(chip))
    return concat("VCC took ", rise_time_, " to rise, and ", own.rise_symbol, " is at most ",
                  own.longest_rise);
  return concat("VCC was ", off_time_ > 0s ? "" : "never ", "down to ", own.off_level,
                off_time_ > 0s ? concat(" for only ", off_time_) : "", ", and tOFF is at least ",
                own.shortest_off);
}

void power_cycle::list_state(state_list& list) {
  list.add_time("off since", off_since_);
  list.add_time("rise began", rise_began_);
  list.add_duration("off time", off_time_, {0s, very_long});
  list.add_duration("rise time", rise_time_, {picoseconds::min(), very_long});
  list.add("rising", rising_);
}

}  // namespace lcdvp::detail
