// The `frame` level: what a periodic drive does to the glass, without running it.
#pragma once

#include <lcdvp/picture.hpp>

namespace lcdvp::detail {

/// No dot on, and no voltage anywhere.
exposure unexposed(int com_pins, int seg_pins);

exposure expose(const drive_pattern& pattern);

/// V² at a crossing; 0 if nothing drives one of its pins.
inline float mean_square_at(const exposure& seen, int com, int seg) {
  if (com < 0 || com >= seen.com_pins || seg < 0 || seg >= seen.seg_pins) return 0;
  return seen.mean_square[com * seen.seg_pins + seg];
}

}  // namespace lcdvp::detail
