// A display's pins other than its bus. Only those that the testbench has asked for are worked out.
#pragma once

#include <lcdvp/lcdvp.h>

#include <vector>

#include "platform/bindings/hdl/parameters.hpp"

namespace lcdvp::hdl {

constexpr bool operator!=(lcdvp_levels a, lcdvp_levels b) {
  return a.high != b.high || a.driven != b.driven || a.unknown != b.unknown;
}

class other_pins {
 public:
  /// Throws std::runtime_error if the parameters ask for what the chip lacks.
  other_pins(lcdvp_device* lcd, const parameters& given);

  void set_inputs(std::int64_t now, lcdvp_levels inputs);
  /// Returns when the outputs next change by themselves.
  std::int64_t follow(std::int64_t now, bool bus_moved);

  /// Those that are not worked out are unknown.
  lcdvp_levels outputs() const { return outputs_; }
  /// The signals of DRIVE("line"), in the order of their slots.
  const std::vector<double>& volts() const { return volts_; }
  /// Changes whenever they do.
  int volts_revision() const { return volts_revision_; }

 private:
  std::int64_t follow_volts(std::int64_t now);

  lcdvp_device* lcd_;
  bool has_z_;
  lcdvp_levels inputs_{};
  std::uint32_t connected_ = 0;
  std::int64_t bus_moved_at_ = 0;
  std::uint32_t wanted_;
  lcdvp_levels outputs_{0, ~0U, ~0U};
  std::vector<std::pair<std::size_t, std::size_t>> slots_;  ///< Each with its place among the pins.
  std::vector<double> volts_;
  int volts_revision_ = 0;
};

}  // namespace lcdvp::hdl
