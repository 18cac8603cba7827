#pragma once

#include <lcdvp/bus.hpp>

namespace lcdvp::detail {

/// Picks a table's column: there is one for the lower range of VCC and one for the upper.
struct ac_column {
  bool upper;

  ac_limit operator()(std::string_view symbol, picoseconds lower_vcc, picoseconds upper_vcc) const {
    return {symbol, upper ? upper_vcc : lower_vcc};
  }
};

}  // namespace lcdvp::detail
