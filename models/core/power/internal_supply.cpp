#include "models/core/power/internal_supply.hpp"

namespace lcdvp::detail {
namespace {

// A booster cannot follow a setting that the next instruction corrects.
constexpr picoseconds booster_lag = 1ms;
constexpr volts no_limit{1e6};
constexpr amperes tabled_load = 30_uA;  // Every Booster Characteristics table has this load.

}  // namespace

void internal_supply::adjust(const chip_core& chip, const supply_request& request) {
  request_ = request;
  const supply_inputs& inputs = chip.inputs();
  const volts vci =
      type_->has_vci_pin ? inputs.vci.value_or(std::min(inputs.vcc, facts_->vci.max)) : inputs.vcc;
  const volts drop{facts_->drop.at(request.factor) * request.drop_share *
                   (1 + other_load_ / tabled_load)};
  const volts boosted = std::max(vci * request.factor - drop, 0_V);
  const volts idle = facts_->idles_at_vcc ? inputs.vcc : 0_V;
  vlout_.aim(chip.now(), request.on ? boosted : idle, chip.at_start() ? 0s : facts_->settling_time);
}

supply_outputs internal_supply::outputs(const supply_inputs& inputs, picoseconds when) const {
  supply_outputs out;
  out.booster[0] = vlout_.at(when);
  out.vlcd = inputs.vlcd.value_or(out.booster[0]);
  if (inputs.taps) {
    std::copy(inputs.taps->begin(), inputs.taps->end(), out.rails.begin());
  } else if (request_.on) {
    const volts top = out.vlcd * (request_.bias / (request_.bias + request_.contrast));
    out.rails = ladder_levels(top, 0_V, request_.bias);
  }
  return out;
}

amperes internal_supply::current(const supply_inputs& inputs) const {
  if (!request_.on) return {};
  const current_facts& typical = type_->current;
  const supply_outputs out = outputs(inputs, never);
  const amperes drawn =
      typical.lcd * request_.amplifier_share * (out.vlcd / typical.vlcd) + other_load_;
  return drawn * (out.vlcd_is_vlout() ? request_.factor * request_.pump_share : 1);
}

void internal_supply::find_conditions(const chip_core& chip, conditions& found) const {
  const supply_inputs& inputs = chip.inputs();
  const supply_outputs out = outputs(inputs, never);
  if (request_.on && out.vlcd_is_vlout() && inputs.vci) {
    range<volts> allowed = facts_->vci;
    if (!facts_->vci_may_exceed_vcc) allowed.max = std::min(allowed.max, inputs.vcc);
    require_within(found, "Vci", *inputs.vci, allowed, "Booster Characteristics");
  }
  const bool vlcd_is_safe =
      require_within(found, "VLCD", out.vlcd, {0_V, facts_->vlcd.max}, "DC Characteristics",
                     inputs.vlcd ? an_instant : booster_lag);
  if (!chip.showing() || (!request_.on && !inputs.taps)) return;
  if (vlcd_is_safe) {
    require_within(found, "VLCD", out.vlcd, {facts_->vlcd.min, no_limit}, "DC Characteristics",
                   a_sequence);
  }
  if (inputs.taps) return;  // The margins are those of the chip's voltage followers.
  require_within(found, "VLCD-V1", out.vlcd - out.rails[0], {facts_->top_margin, no_limit},
                 facts_->margin_source, a_sequence);
  const bool v4 = facts_->bottom_margin_at_v4;
  require_within(found, v4 ? "V4-GND" : "V5-GND", out.rails[v4 ? 3 : 4],
                 {facts_->bottom_margin, no_limit}, facts_->margin_source, a_sequence);
}

}  // namespace lcdvp::detail
