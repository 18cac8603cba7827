#include "models/core/power/supply.hpp"
#include "models/core/polarities.hpp"

#include <algorithm>
#include <cmath>

namespace lcdvp::detail {

void supply_inputs::list_state(state_list& list) {
  const auto add_voltage = [&](volts& level) { list.add("volts", level.value, any_finite_number); };
  list.add_part("VCC", [&] { add_voltage(vcc); });
  list.add_optional("Vci", vci, add_voltage);
  list.add_optional("VLCD", vlcd, add_voltage);
  list.add_optional("V0", v0, add_voltage);
  list.add_optional("V1-V5", taps, [&](auto& all) { list.add_each("level", all, add_voltage); });
  list.add_optional("OSC1", clock, [&](hertz& rate) { list.add("hertz", rate, external_clocks); });
  list.add_optional("contrast", contrast,
                    [&](ohms& resistance) { list.add("ohms", resistance, contrast_resistors); });
}

rail_volts ladder_levels(volts top, volts bottom, double bias) {
  const volts step = (top - bottom) / bias;
  return {top, top - step, top - step * 2, bottom + step * 2, bottom + step, bottom};
}

rail_volts ladder_levels(volts top, volts foot, const ladder_settings& ladder) {
  const double share = ladder.resistor * ladder.bias / ladder_load(ladder);
  return ladder_levels(top, top - (top - foot) * share, ladder.bias);
}

void settling_voltage::aim(picoseconds now, volts target, picoseconds settling_time) {
  if (target == to_) return;
  from_ = at(now);
  to_ = target;
  start_ = now;
  time_ = settling_time;
}

// The curve is an exponential over five time constants, stretched so that it ends on its target.
volts settling_voltage::at(picoseconds when) const {
  if (when >= settles_at()) return to_;
  const double elapsed = std::max(0.0, in_seconds(when - start_) / in_seconds(time_));
  return from_ + (to_ - from_) * (std::expm1(-5 * elapsed) / std::expm1(-5.0));
}

void settling_voltage::list_state(state_list& list) {
  list.add("from", from_.value, any_number);
  list.add("to", to_.value, any_number);
  list.add_time("start", start_);
  list.add_duration("time", time_, {0s, 1s});
}

range<volts> dot_rms(const rail_volts& rails, int lines) {
  const auto square = [&](int com, int seg) {
    return std::pow((rails[com] - rails[seg]).value, 2);
  };
  double on = 0;
  double off = 0;
  for (const polarity_rails& drive : polarities) {
    const double idle = (lines - 1) * square(drive.com_idle, drive.seg_off);
    on += (square(drive.com_selected, drive.seg_on) + idle) / (2 * lines);
    off += (square(drive.com_selected, drive.seg_off) + idle) / (2 * lines);
  }
  return {{std::sqrt(off)}, {std::sqrt(on)}};
}

}  // namespace lcdvp::detail
