// Watches an MCU's ports with nothing attached, and keeps their levels at each falling edge.
#pragma once

#include <bitset>
#include <map>
#include <set>

#include "platform/cpu/cpu.hpp"

namespace lcdvp::platform {

/// A set of pins has a bit for each, by its place in `strobe_log::pins`.
using pin_bits = std::bitset<256>;

/// The levels just before a pin fell.
struct strobe {
  pin_bits high;
  pin_bits driven;
};

class strobe_log final : public cpu_connections {
 public:
  /// Only the first `longest` strobes of each pin are kept.
  explicit strobe_log(std::size_t longest = 20'000) : longest_{longest} {}

  /// Pins are numbered in the order in which they first become outputs.
  const std::vector<port_pin>& pins() const { return pins_; }
  const std::vector<strobe>& strobes_of(std::size_t pin) const { return strobes_[pin]; }
  const std::set<unsigned>& i2c_addresses() const { return i2c_addresses_; }

  void port_changed(std::uint64_t /*cycle*/, int port, port_levels levels) override {
    if (changes_++ > 50 * longest_) return;
    const strobe before = now_;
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
      if (before.high[place] && !now_.high[place] && strobes_[place].size() < longest_) {
        strobes_[place].push_back(before);
      }
    }
    once_driven_[port] |= levels.driven;
  }

  // A pin that was an output may be a data line, whose busy flag must read as clear.
  port_levels port_sampled(std::uint64_t /*cycle*/, int port) override {
    return {0, once_driven_[port]};
  }

  bool twi_start(std::uint64_t /*cycle*/, std::uint64_t /*period*/, std::uint8_t byte) override {
    i2c_addresses_.insert(byte >> 1);
    return false;
  }

 private:
  std::size_t longest_;
  std::size_t changes_ = 0;
  std::vector<port_pin> pins_;
  std::map<port_pin, std::size_t> places_;
  std::vector<std::vector<strobe>> strobes_;
  strobe now_;
  std::uint32_t once_driven_[most_ports]{};
  std::set<unsigned> i2c_addresses_;
};

}  // namespace lcdvp::platform
