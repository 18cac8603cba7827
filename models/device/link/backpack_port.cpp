#include "models/device/link/backpack_port.hpp"

#include <stdexcept>

#include "tlm_sockets/wording.hpp"

namespace lcdvp::detail {
namespace {

constexpr int expander_pins = 8;

struct port_wire {
  std::string_view name;
  std::uint32_t line;  ///< A bit of `pin_levels`, or 0 for the backlight.
  std::optional<int> at;
};

std::array<port_wire, 9> wires_of(const backpack_wiring& wiring) {
  return {{{"RS", pin::rs, wiring.rs},
           {"R/W", pin::rw, wiring.rw},
           {"E", pin::e, wiring.e},
           {"E2", pin::e2, wiring.e2},
           {"DB4", 1, wiring.data[0]},
           {"DB5", 2, wiring.data[1]},
           {"DB6", 4, wiring.data[2]},
           {"DB7", 8, wiring.data[3]},
           {"the backlight", 0, wiring.backlight}}};
}

constexpr bool has_pin(unsigned mask, int at) { return (mask >> at & 1) != 0; }

}  // namespace

void check_outputs(const backpack_wiring& wiring, int chips) {
  std::array<std::string_view, expander_pins> users{};
  for (const auto& [name, line, at] : wires_of(wiring)) {
    if (!at) continue;
    if (*at < 0 || *at >= expander_pins) {
      throw std::invalid_argument{
          concat(name, " is on pin ", *at, ", but an expander has the pins 0 to 7")};
    }
    if (!users[*at].empty()) {
      throw std::invalid_argument{
          concat("pin ", *at, " is used twice, for ", users[*at], " and ", name)};
    }
    users[*at] = name;
  }
  if (wiring.e2 && chips == 1) {
    throw std::invalid_argument{"e2 is the strobe of a second chip, but the board has only one"};
  }
}

void backpack_port::drive(picoseconds now, port_drive outputs) {
  outputs_ = outputs;
  if (on_outputs) on_outputs(now, outputs.high);
  switch_backlight();
  const pin_levels next = display_levels();
  if (levels_ == next) return;
  if (levels_ && (next.high & ~levels_->high & (pin::e | pin::e2)) != 0) has_strobed_ = true;
  levels_ = next;
  pins_->edge(now, next);
}

pin_levels backpack_port::display_levels() const {
  const bool reading = wiring_.rw && has_pin(outputs_.high | ~outputs_.strong, *wiring_.rw);
  pin_levels levels{0, pin::cs};
  for (const auto& [name, line, at] : wires_of(wiring_)) {
    // A pull-up on a data line gives way to the chip in a read.
    const bool gives_way = reading && (line & pin::data) != 0;
    const bool high = at && has_pin(outputs_.high, *at);
    if (at && !has_pin(outputs_.strong, *at) && (!high || gives_way)) continue;
    levels.driven |= line;
    if (high) levels.high |= line;
  }
  return levels;
}

bool backpack_port::backlight() const {
  const unsigned on =
      wiring_.backlight_active_low ? outputs_.strong & ~outputs_.high : outputs_.high;
  return !wiring_.backlight || has_pin(on, *wiring_.backlight);
}

void backpack_port::switch_backlight() {
  const bool lit = backlight();
  if (!wiring_.backlight || lit_ == lit) return;
  lit_ = lit;
  if (on_backlight_) on_backlight_(lit);
}

std::uint8_t backpack_port::sense(picoseconds now) const {
  const pin_levels chip = pins_->chip_levels(now);
  unsigned levels = outputs_.high;
  for (const auto& [name, line, at] : wires_of(wiring_)) {
    if (!at || (line & (pin::e | pin::e2)) != 0) continue;
    const unsigned bit = 1U << *at;
    if ((outputs_.strong & bit) != 0) continue;
    // A transistor's base follows its emitter. The chip pulls up every line but its strobe.
    const bool high =
        line == 0 ? wiring_.backlight_active_low : (chip.driven & ~chip.high & line) == 0;
    levels = high ? levels | bit : levels & ~bit;
  }
  return static_cast<std::uint8_t>(levels);
}

void backpack_port::list_state(state_list& list) {
  list.add_bits("high", outputs_.high);
  list.add_bits("strong", outputs_.strong);
  list.add("has strobed", has_strobed_);
  bool has_driven = levels_.has_value();
  list.add("has driven", has_driven);
  if (!list.loading()) return;
  levels_ = has_driven ? std::optional{display_levels()} : std::nullopt;
  lit_ = has_driven ? std::optional{backlight()} : std::nullopt;
}

}  // namespace lcdvp::detail
