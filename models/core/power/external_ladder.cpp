#include "models/core/power/external_ladder.hpp"

#include <algorithm>
#include <cmath>

namespace lcdvp::detail {
namespace {

constexpr double reservoir_farads = 1e-6;  // Booster Characteristics

// A stopped booster rests this far above GND (Initial Setting of Pin Functions).
constexpr volts diode_drop{0.7};

}  // namespace

void external_ladder::adjust(const chip_core& chip, bool boosting) {
  const supply_inputs& inputs = chip.inputs();
  boosting_ = boosting && inputs.vcc >= dead_below;
  ladder_.contrast = inputs.contrast.value_or(chip.settings().ladder.contrast);
  if (!chip.type().has_booster) return;
  const volts vci = inputs.vci.value_or(std::min(inputs.vcc, facts_->vci.max));
  for (int factor = 2; factor <= 3; ++factor) {
    const ohms resistance = factor == 2 ? facts_->doubler_resistance : facts_->tripler_resistance;
    volts made = vci * factor;
    if (factor == ladder_.boost) {
      made = made - volts{other_load_.value * resistance.value};
      if (!inputs.vlcd) made = made * (ladder_load(ladder_) / (ladder_load(ladder_) + resistance));
    }
    if (!boosting_) made = inputs.vcc - diode_drop;
    const picoseconds settling{std::llround(5 * resistance.value * reservoir_farads * 1e12)};
    pumps_[factor - 2].aim(chip.now(), std::max(made, 0_V), chip.at_start() ? 0s : settling);
  }
}

picoseconds external_ladder::settles_at() const {
  return std::max(pumps_[0].settles_at(), pumps_[1].settles_at());
}

supply_outputs external_ladder::outputs(const supply_inputs& inputs, picoseconds when) const {
  supply_outputs out;
  const volts own = inputs.v0 ? inputs.vcc - *inputs.v0 : pumps_[ladder_.boost - 2].at(when);
  out.vlcd = inputs.vlcd.value_or(own);
  out.booster = {inputs.vcc - pumps_[0].at(when), inputs.vcc - pumps_[1].at(when)};
  out.rails = ladder_levels(inputs.vcc, inputs.vcc - out.vlcd, ladder_);
  if (inputs.taps) std::copy(inputs.taps->begin(), inputs.taps->end(), out.rails.begin() + 1);
  return out;
}

amperes external_ladder::load(const supply_inputs& inputs) const {
  return amperes{outputs(inputs, never).vlcd.value / ladder_load(ladder_).value} + other_load_;
}

amperes external_ladder::current(const supply_inputs& inputs) const {
  return load(inputs) * (boosting_ && !inputs.vlcd ? ladder_.boost : 1);
}

void external_ladder::find_conditions(const chip_core& chip, conditions& found) const {
  const supply_inputs& inputs = chip.inputs();
  const supply_outputs out = outputs(inputs, never);
  if (boosting_ && !inputs.vlcd) {
    constexpr std::string_view source = "Booster Characteristics";
    const range<volts> allowed{facts_->vci.min, std::min(facts_->vci.max, inputs.vcc)};
    if (inputs.vci) require_within(found, "Vci", *inputs.vci, allowed, source);
    require_within(found, "the booster's output", out.vlcd, {0_V, facts_->highest_boost}, source);
  }
  const volts least = chip.mode().display_on ? facts_->drive.min : volts{-0.3};
  const volts span = out.rails.front() - out.rails.back();
  // Drivers switch the booster and the display in either order.
  const picoseconds grace = span >= 0_V && span < least ? a_sequence : an_instant;
  const volts most = inputs.vcc < 4.5_V
                         ? facts_->highest_drive_below_4v5.value_or(facts_->drive.max)
                         : facts_->drive.max;
  const citations& cites = chip.type().cites;
  require_within(found, "VCC-V5", span, {least, most}, cites.dc, grace);

  if (const volts top = out.rails[0] - out.rails[1];
      span > 0_V && top > span * facts_->highest_v1_share + 0.001_V) {
    require_within(found, "VCC-V1", top, {0_V, span * facts_->highest_v1_share}, cites.levels);
  }

  const auto inverted = std::adjacent_find(out.rails.begin(), out.rails.end(),
                                           [](volts a, volts b) { return b - a > 0.001_V; });
  if (inverted == out.rails.end()) return;
  found.add(rules::supply_range, "V1-V5", an_instant, [&] {
    return finding{concat("V", inverted - out.rails.begin() + 1, " is ", inverted[1],
                          ", above the ", inverted[0], " of the level before it"),
                   "the levels must not rise from VCC through V1 to V5", cites.levels};
  });
}

void external_ladder::list_state(state_list& list) {
  list.add_part("V5OUT2", [&] { pumps_[0].list_state(list); });
  list.add_part("V5OUT3", [&] { pumps_[1].list_state(list); });
}

}  // namespace lcdvp::detail
