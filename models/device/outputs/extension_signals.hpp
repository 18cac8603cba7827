#pragma once

#include "models/core/chip_core.hpp"
#include "models/seam/side_pins.hpp"

namespace lcdvp::detail {

/// During one raster line the chip shifts out the dots of the next, from the right. CL2 is high for
/// the first half of each dot, and CL1 for the second half of the last. While the chip has them
/// turned off, they stand still.
class extension_signals {
 public:
  digital_levels follow(const chip_core& core);

 private:
  void set(std::uint32_t pin, bool high) { high_ = high ? high_ | pin : high_ & ~pin; }

  std::uint32_t high_ = 0;
  std::int64_t line_count_ = -1;
  pin_set next_row_;
};

}  // namespace lcdvp::detail
