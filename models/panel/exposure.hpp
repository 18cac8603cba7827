// The `frame` level: what a periodic drive does to the glass, without running it.
#pragma once

#include <lcdvp/picture.hpp>

namespace lcdvp::detail {

class wire_faults;

/// Throws std::invalid_argument if a panel cannot have so many.
void require_pins(int com_pins, int seg_pins);

exposure unexposed(int com_pins, int seg_pins);

exposure expose(const drive_pattern& pattern);
/// The same through faulty wires. `lines` has the COM pins that each raster line selects.
exposure expose(const drive_pattern& pattern, const std::vector<pin_set>& lines,
                const wire_faults& faults);

/// Adds the rows of another chip, which has SEG pins of its own, below those of `seen`.
void stack(exposure& seen, exposure below);

inline glass_colours colours_of(const glass& sheet, const exposure& seen) {
  return sheet.unlit && !seen.backlight ? *sheet.unlit : glass_colours{sheet.background, sheet.ink};
}

/// Returns V² at a crossing, or 0 if nothing drives one of its pins.
inline float square_at(const exposure& seen, const std::vector<float>& squares, int com, int seg) {
  if (com < 0 || com >= seen.com_pins || seg < 0 || seg >= seen.seg_pins) return 0;
  return squares[com * seen.seg_pins + seg];
}

inline float shown_square_at(const exposure& seen, int com, int seg) {
  return square_at(seen, seen.lagged_square.empty() ? seen.mean_square : seen.lagged_square, com,
                   seg);
}

}  // namespace lcdvp::detail
