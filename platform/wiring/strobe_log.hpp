// Watches an MCU's ports with nothing attached. Keeps their changes, and their levels at each
// falling edge.
#pragma once

#include <bitset>
#include <map>

#include <lcdvp/units.hpp>

#include "platform/cpu/cpu.hpp"

namespace lcdvp::platform {

/// A set of pins has a bit for each, by its place in `strobe_log::pins`.
using pin_bits = std::bitset<256>;

/// The levels just before a pin fell.
struct strobe {
  pin_bits high;
  pin_bits driven;
  pin_bits moved{};  ///< The pins that changed together with it.
};

struct port_change {
  picoseconds time;
  int port;
  port_levels levels;
};

class strobe_log {
 public:
  /// Only the first `longest` strobes of each pin are kept.
  explicit strobe_log(std::size_t longest = 20'000) : longest_{longest} {}

  /// Pins are numbered in the order in which they first become outputs.
  const std::vector<port_pin>& pins() const { return pins_; }
  const std::vector<strobe>& strobes_of(std::size_t pin) const { return strobes_[pin]; }
  const std::vector<port_change>& changes() const { return changes_; }
  /// Nothing after this time is kept.
  picoseconds end() const { return is_full() ? changes_.back().time : never; }

  void add(picoseconds now, int port, port_levels levels) {
    if (is_full()) return;
    changes_.push_back({now, port, levels});
    strobe before = now_;
    for (int bit = 0; bit < 32; ++bit) {
      const port_pin pin{port, bit};
      const bool driven = (levels.driven & pin.mask()) != 0;
      if (driven && pins_.size() < now_.high.size() && places_.emplace(pin, pins_.size()).second) {
        pins_.push_back(pin);
        strobes_.emplace_back();
      }
      const auto found = places_.find(pin);
      if (found == places_.end()) continue;
      const std::size_t place = found->second;
      now_.driven[place] = driven;
      now_.high[place] = driven && (levels.high & pin.mask()) != 0;
    }
    before.moved = before.high ^ now_.high;
    const pin_bits fell = before.high & before.moved;
    for (std::size_t place = 0; place < pins_.size(); ++place) {
      if (fell[place] && strobes_[place].size() < longest_) strobes_[place].push_back(before);
    }
  }

 private:
  bool is_full() const { return changes_.size() == 50 * longest_; }

  std::size_t longest_;
  std::vector<port_change> changes_;
  std::vector<port_pin> pins_;
  std::map<port_pin, std::size_t> places_;
  std::vector<std::vector<strobe>> strobes_;
  strobe now_;
};

}  // namespace lcdvp::platform
