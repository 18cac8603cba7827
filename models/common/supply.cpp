#include "models/common/supply.hpp"

#include <algorithm>
#include <cmath>

namespace lcdvp::detail {
namespace {

ohms ladder_load(const ladder_settings& ladder) {
  return ladder.resistor * ladder.bias + ladder.contrast;
}

}  // namespace

rail_volts ladder_levels(volts top, volts bottom, double bias) {
  const volts step = (top - bottom) / bias;
  return {top, top - step, top - step * 2, bottom + step * 2, bottom + step, bottom};
}

rail_volts ladder_levels(volts top, volts foot, const ladder_settings& ladder) {
  const double share = ladder.resistor * ladder.bias / ladder_load(ladder);
  return ladder_levels(top, top - (top - foot) * share, ladder.bias);
}

supply_outputs hanging_supply::outputs(const supply_inputs& in, const ladder_settings& ladder,
                                       bool boosting) const {
  const volts input = in.vci.value_or(std::min(in.vcc, vci.max));
  // A booster that has stopped rests a diode drop above GND (HD66730, Initial Setting of Pin
  // Functions).
  const volts stopped = std::max(0_V, in.vcc - 0.7_V);
  supply_outputs out;
  out.vlcd = in.vlcd.value_or(volts{});
  for (std::size_t pin = 0; pin < boosters.size(); ++pin) {
    const booster& pump = boosters[pin];
    const bool loaded = !in.vlcd && pump.factor == ladder.boost;
    const volts made = !boosting ? stopped
                       : loaded  ? pump.into(ladder_load(ladder), input)
                                 : pump.unloaded(input);
    if (loaded) out.vlcd = made;
    out.booster[pin] = in.vcc - made;
  }
  out.rails = ladder_levels(in.vcc, in.vcc - out.vlcd, ladder);
  if (in.taps) std::copy(in.taps->begin(), in.taps->end(), out.rails.begin() + 1);
  return out;
}

void hanging_supply::check(conditions& found, const supply_inputs& in, const supply_outputs& out,
                           bool boosting, bool display_on) const {
  if (boosting && !in.vlcd) {
    constexpr std::string_view source = "Booster Characteristics";
    if (in.vci) require_within(found, "Vci", *in.vci, {vci.min, std::min(vci.max, in.vcc)}, source);
    require_within(found, "the booster's output", out.vlcd, {0_V, highest_boost}, source);
  }
  const volts least = display_on ? drive.min : volts{-0.3};
  require_within(found, "VCC-V5", out.rails.front() - out.rails.back(), {least, drive.max},
                 "DC Characteristics");
  const auto inverted = std::adjacent_find(out.rails.begin(), out.rails.end(),
                                           [](volts a, volts b) { return b - a > 0.001_V; });
  if (inverted == out.rails.end()) return;
  found.push_back({&rules::supply_range, "V1-V5", an_instant,
                   finding{say("V", inverted - out.rails.begin() + 1, " is ", inverted[1],
                               ", above the ", inverted[0], " of the level before it"),
                           "the levels must not rise from VCC through V1 to V5",
                           "Electrical Characteristics Notes"}});
}

void settling_voltage::aim(picoseconds now, volts target, picoseconds settling_time) {
  if (target == to_) return;
  from_ = at(now);
  to_ = target;
  start_ = now;
  time_ = settling_time;
}

// An exponential over five time constants, stretched so that it ends on its target.
volts settling_voltage::at(picoseconds when) const {
  if (when >= settles_at()) return to_;
  const double elapsed = std::max(0.0, in_seconds(when - start_) / in_seconds(time_));
  return from_ + (to_ - from_) * (std::expm1(-5 * elapsed) / std::expm1(-5.0));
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
