// Faults that a test puts between a master and the chips, to try its time-outs and its recovery.
#pragma once

#include <string_view>
#include <variant>
#include <vector>

#include <lcdvp/pins.hpp>

#include "models/core/chip_type.hpp"

namespace lcdvp::detail {

struct bus_fault {
  enum class kind { stuck, open, busy, dropped_strobe, extra_strobe };

  kind what = kind::busy;
  std::uint32_t line = 0;  ///< A bit of `pin_levels`.
  bool high = true;
  std::uint64_t after = 0;  ///< Strobes that pass unharmed first.
};

/// Throws std::invalid_argument unless the text names a fault that this chip and bus can have.
/// The names of wires to the glass are left to check.
std::variant<bus_fault, wire_fault> parse_fault(std::string_view text, const chip_type& chip,
                                                const bus_spec& bus);

/// The faults of the lines and strobes. A chip keeps a stuck busy flag by itself.
class bus_faults {
 public:
  void add(const bus_fault& fault);

  /// Returns how often a chip sees the strobe that is being made on this line: 0, 1 or 2.
  int strobes_seen(std::uint32_t strobe);
  /// Nothing on these lines can reach a chip.
  bool cuts(std::uint32_t lines) const {
    return ((forced_ & lines) | (forced_high_ & pin::cs)) != 0;
  }
  /// Returns the levels at the chip. Its pull-ups make an open line high.
  std::uint32_t at_chip(std::uint32_t sent) const { return (sent & ~forced_) | forced_high_; }
  /// Returns the levels at the master. An open line keeps the level that the master last gave it.
  std::uint32_t at_master(std::uint32_t answered) const {
    return (at_chip(answered) & ~open_) | (last_sent & open_);
  }

  std::uint32_t last_sent = 0;

 private:
  std::uint32_t forced_ = 0, forced_high_ = 0, open_ = 0;
  std::uint64_t strobes_ = 0;
  std::vector<bus_fault> strobe_faults_;  ///< Here `after` counts from the first strobe of all.
};

}  // namespace lcdvp::detail
