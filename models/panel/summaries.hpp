#pragma once

#include <lcdvp/picture.hpp>

namespace lcdvp {

/// The glass at one value a dot pitch, for coarse views such as a terminal.
struct shade_grid {
  static constexpr float no_dot = -1;

  int width = 0;
  int height = 0;
  std::vector<float> darkness;  ///< Row by row, each is from 0 to 1, or `no_dot`.
};

shade_grid shade(const glass& sheet, const exposure& seen);

/// Over the glass's scanned dots; zero if there are none.
range<volts> rms_range(const glass& sheet, const exposure& seen);

volts worst_dc(const glass& sheet, const exposure& seen);

}  // namespace lcdvp
