#include "models/core/power/reset_circuit.hpp"

#include <utility>

#include "models/core/power/power_cycle.hpp"

namespace lcdvp::detail {

reset_order reset_circuit::start(const reset_moment& chip) {
  powered_ = chip.vcc >= dead_below;
  if (!powered_) return {"power-off", started_at_, never, reset_depth::registers};
  const reset_order order = power_on(chip, started_at_ - chip.head_start.value_or(100ms));
  // A board that resets the chip by itself needs the time of a whole pulse for that.
  if (!pin_wired_ && chip.head_start && *chip.head_start < chip.shortest_pulse)
    first_pulse_ = pulse::missing;
  return order;
}

reset_order reset_circuit::power_on(const reset_moment& chip, picoseconds since) {
  power_on_reset_ends_ = since + chip.power_on_reset.value_or(0s);
  if (!chip.power_on_reset) oscillator_stable_at_ = since + chip.oscillator_start_up;
  first_pulse_ = low_since_ ? pulse::settled : pin_wired_ ? pulse::missing : pulse::by_board;
  if (low_since_) low_since_ = since;
  reset_order order = low_since_            ? reset_order{"reset", since, never}
                      : chip.power_on_reset ? power_on_reset(since)
                                            : initialise(chip, since);
  order.depth = reset_depth::memory;
  return order;
}

reset_order reset_circuit::follow_vcc(const reset_moment& chip, bool comes_up) {
  if (chip.vcc < dead_below) {
    if (std::exchange(powered_, false)) return {"power-off", chip.now, never, reset_depth::memory};
  } else if (comes_up || !powered_) {
    powered_ = true;
    return power_on(chip, chip.now);
  } else if (in_power_on_reset(chip.now) && chip.power_on_reset) {
    // A supply that goes on rising ends the power-on reset sooner.
    power_on_reset_ends_ = std::min(power_on_reset_ends_, chip.now + *chip.power_on_reset);
    if (!low_since_) return power_on_reset(chip.busy_since);
  }
  return {};
}

reset_order reset_circuit::set_pin(const reset_moment& chip, bool asserted) {
  const bool at_start = chip.now == started_at_;
  pin_wired_ = true;
  if (first_pulse_ == pulse::by_board) first_pulse_ = pulse::missing;
  if (asserted == held_in_reset()) return {};

  first_pulse_ = pulse::settled;
  const picoseconds low_since = low_since_.value_or(chip.stamp);
  low_since_ = asserted ? std::optional{low_since} : std::nullopt;
  if (!powered_) return {{}, {}, {}, reset_depth::registers};
  if (at_start) return start(chip);
  if (!asserted) return release(chip, low_since);

  if (!chip.oscillates) oscillator_stable_at_ = low_since + chip.oscillator_start_up;
  return {"reset", low_since, never, reset_depth::oscillator};
}

bool reset_circuit::take_first_write(bool has_head_start) {
  const bool is_missing = std::exchange(first_pulse_, pulse::settled) == pulse::missing;
  if (!is_missing || has_head_start || power_on_reset_ends_ >= started_at_) return is_missing;
  first_pulse_ = pulse::overdue;
  return false;
}

reset_order reset_circuit::release(const reset_moment& chip, picoseconds low_since) const {
  if (chip.stamp <= power_on_reset_ends_) return power_on_reset(chip.busy_since);
  reset_order order = initialise(chip, chip.stamp);
  if (chip.stamp - low_since < chip.shortest_pulse) order.short_pulse = chip.stamp - low_since;
  return order;
}

reset_order reset_circuit::initialise(const reset_moment& chip, picoseconds since) const {
  const picoseconds until = since + chip.initialisation;
  if (until >= oscillator_stable_at_) return {"initialisation", since, until};
  return {"the oscillator's start-up", oscillator_stable_at_ - chip.oscillator_start_up,
          oscillator_stable_at_};
}

void reset_circuit::list_state(state_list& list) {
  list.add_time("started at", started_at_);
  list.add("powered", powered_);
  list.add("pin wired", pin_wired_);
  list.add("never reset", first_pulse_, 0, static_cast<int>(pulse::overdue));
  list.add_optional("low", low_since_, [&](picoseconds& since) { list.add_time("since", since); });
  list.add_time("power-on reset ends", power_on_reset_ends_);
  list.add_time("oscillator stable at", oscillator_stable_at_, {picoseconds::min()});
}

}  // namespace lcdvp::detail
