// What a chip allows, as found by trying it on a scratch copy. So its rules need no second list.
#pragma once

#include <bitset>

#include "models/core/chip_core.hpp"

namespace lcdvp::detail {

/// Each set is indexed as the counts of a `chip_tally` are.
struct chip_abilities {
  std::bitset<chip_tally::most_rows> rows;
  std::bitset<chip_tally::most_values> values;
  std::bitset<chip_tally::modes> modes;
  bool reads = false;
  /// The datasheet's name for each, or an empty one if there is no such read.
  std::array<std::string, 2> register_reads;
};

/// They depend on how the chip is wired, and not on its state.
chip_abilities abilities_of(const chip_core& chip);

}  // namespace lcdvp::detail
