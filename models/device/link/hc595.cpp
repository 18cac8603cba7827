#include "models/device/link/hc595.hpp"

#include <algorithm>
#include <utility>

#include "models/core/rules/rules.hpp"

namespace lcdvp::detail {
namespace {

// The SN74HC595's limit at 4.5 V, over its whole range of temperature.
constexpr hertz fastest_shift{25e6};

}  // namespace

hc595::hc595(backpack_port& port, std::optional<reporter> log)
    : port_{port}, clock_{log, "74HC595", fastest_shift, fastest_shift}, race_{log} {}

// Each register takes what stood before the edge, so a latch with the clock is a bit behind.
void hc595::edge(picoseconds now, std::uint32_t high, std::uint32_t driven) {
  const std::uint32_t before = std::exchange(high_, (high & driven) | (high_ & ~driven));
  if ((high_ & ~before & pin::cs) != 0) store(now);
  if ((high_ & ~before & pin::scl) != 0) {
    shift(now, (before & pin::sda) != 0);
    if (((high_ ^ before) & pin::sda) != 0) raced_ |= 1;
  }
}

std::optional<bool> hc595::shift(picoseconds now, bool bit) {
  if (last_shift_) clock_.check(now, now - *last_shift_);
  last_shift_ = now;
  const std::optional<bool> out = serial_output(now);
  shifter_ = shifter_ << 1 | (bit ? 1 : 0);
  raced_ <<= 1;
  fresh_bits_ = std::min(fresh_bits_ + 1, 8);
  return out;
}

void hc595::store(picoseconds now) {
  // A port that starts up may raise all its pins together, which is no byte.
  if (std::exchange(fresh_bits_, 0) == 8 && raced_ != 0) {
    race_.report(rules::backpack_race, "SER", now, [] {
      return finding{"the 74HC595's data pin changed just as its clock rose",
                     "the 74HC595 takes the level that stood before the clock rose",
                     {},
                     "Set the data pin before raising the clock. On an SPI unit, use mode 0 or 3."};
    });
  }
  outputs_ = shifter_;
  port_.drive(now, {outputs_, /*strong=*/0xFF});
}

void hc595::list_state(state_list& list) {
  clock_.list_state(list);
  race_.list_state(list, "race");
  list.add_bits("inputs", high_);
  list.add_bits("shifter", shifter_);
  list.add_bits("raced", raced_);
  list.add_bits("outputs", outputs_);
  list.add("fresh bits", fresh_bits_, 0, 8);
  list.add_optional("last shift", last_shift_, [&](picoseconds& at) { list.add_time("at", at); });
}

}  // namespace lcdvp::detail
