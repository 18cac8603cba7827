#include "platform/bindings/hdl/other_pins.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <climits>
#include <cmath>
#include <utility>

#include "platform/bindings/hdl/checked.hpp"

namespace lcdvp::hdl {
namespace {

constexpr std::string_view line_pins[] = {
#include "line_pins.inc"
};

constexpr std::uint32_t key_outputs = LCDVP_KST | LCDVP_PORTS | LCDVP_IRQ_N;

// No simulator tells whether an output is connected. Strobes that nothing seems to use stop after
// this long, or a simulation that ends when it runs out of events would never do so.
constexpr std::int64_t unused_strobes_last = 1000 * LCDVP_MS;

}  // namespace

other_pins::other_pins(lcdvp_device* lcd, const parameters& given)
    : lcd_{lcd}, has_z_{given.has_z}, wanted_{checked(lcdvp_describe(lcd))->outputs} {
  if (given.extension && (wanted_ & LCDVP_CL1) == 0)
    throw std::runtime_error{"the chip has no pins for extension drivers, so leave EXTENSION out"};
  if (!given.extension) wanted_ &= key_outputs;
  if (given.drive == "frame") return;
  if (given.drive != "line") {
    throw std::runtime_error{
        fmt::format(R"(DRIVE is "{}", but must be "frame" or "line")", given.drive)};
  }
  const lcdvp_voltages& all = *checked(lcdvp_all_volts(lcd, 0));
  for (std::size_t slot = 0; slot < std::size(line_pins); ++slot) {
    const std::size_t place = std::find(all.pins, all.pins + all.count, line_pins[slot]) - all.pins;
    if (place != all.count) slots_.emplace_back(slot, place);
  }
  volts_.resize(std::size(line_pins));
}

void other_pins::set_inputs(std::int64_t now, lcdvp_levels inputs) {
  // With no Z, an input is known to be connected once it has left the level of an open port.
  if (!has_z_ && now > 0 && (inputs.high & ~connected_ & LCDVP_OSC1) != 0) {
    inputs_.driven |= LCDVP_OSC1;  // It has been low all along, so this is its first rise.
    checked(lcdvp_set_inputs(lcd_, now, inputs_));
  }
  connected_ |= has_z_ ? inputs.driven : inputs.high ^ LCDVP_KIN;
  inputs.driven &= connected_;
  inputs.high &= inputs.driven;
  if (inputs != inputs_) checked(lcdvp_set_inputs(lcd_, now, inputs_ = inputs));
}

std::int64_t other_pins::follow(std::int64_t now, bool bus_moved) {
  const std::int64_t next = volts_.empty() ? LCDVP_NEVER : follow_volts(now);
  if (wanted_ == 0) return next;
  if (bus_moved) bus_moved_at_ = now;
  const bool strobes_are_used =
      (connected_ & LCDVP_KIN) != 0 || !volts_.empty() || now - bus_moved_at_ < unused_strobes_last;
  outputs_.unknown = ~wanted_ | (strobes_are_used ? 0 : LCDVP_KST);
  return std::min(next, checked(lcdvp_get_outputs(lcd_, now, ~outputs_.unknown, &outputs_.high)));
}

std::int64_t other_pins::follow_volts(std::int64_t now) {
  const lcdvp_voltages& all = *checked(lcdvp_all_volts(lcd_, now));
  bool changed = false;
  for (const auto& [slot, place] : slots_) {
    const double before = std::exchange(volts_[slot], all.volts[place]);
    changed =
        changed || !(before == volts_[slot] || (std::isnan(before) && std::isnan(volts_[slot])));
  }
  if (changed) volts_revision_ = volts_revision_ % INT_MAX + 1;
  return all.next_change;
}

}  // namespace lcdvp::hdl
