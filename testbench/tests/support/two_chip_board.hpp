// Two HD66712s behind one glass.
#pragma once

#include <lcdvp/board.hpp>

namespace lcdvp::test {

/// Returns two 16 by 2 glasses, one above the other.
inline board two_chip_board() {
  board module = boards::hd66712_16x2();
  module.chips = 2;
  for (dot_area area : std::vector{module.glass.areas}) {
    area.at.y += module.glass.height;
    area.com += 34;
    area.text_row = area.text_row.value_or(0) + 2;
    module.glass.areas.push_back(area);
  }
  module.glass.height *= 2;
  return module;
}

}  // namespace lcdvp::test
