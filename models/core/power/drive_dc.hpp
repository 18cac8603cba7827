// The DC that a chip's drive leaves on the glass.
#pragma once

#include "models/core/chip_core.hpp"

namespace lcdvp::detail {

/// Each pin's voltage, averaged over the period with which the drive repeats.
struct pin_means {
  std::array<float, pin_set::capacity> com{}, seg{};
};

/// Whether some row has one polarity for longer than the other.
bool is_lopsided(const chip_core& core);
/// The chip must be scanning.
pin_means means_of(const chip_core& core, const rail_volts& rails);

void find_dc(const chip_core& core, conditions& found);

}  // namespace lcdvp::detail
