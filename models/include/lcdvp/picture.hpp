// What a panel looks like.
#pragma once

#include <vector>

#include <lcdvp/drive.hpp>
#include <lcdvp/glass.hpp>

namespace lcdvp {

/// What reached every crossing of a COM and a SEG pin, whether or not the glass has a dot there.
struct exposure {
  int com_pins = 0;
  int seg_pins = 0;
  dot_matrix dots;  ///< the last whole frame
  pin_set scanned;  ///< the COM pins that it selected
  hertz frame_rate;
  std::vector<float> mean_square;  ///< V², COM by COM
  /// V² as far as the liquid crystal has followed it; empty if it has settled on `mean_square`.
  std::vector<float> lagged_square;
  std::vector<float> com_mean, seg_mean;  ///< each pin's mean voltage; empty if not known

  volts rms(int com, int seg) const;
  /// The mean of COM minus SEG over a period of the drive; 0 if either pin is open.
  volts dc(int com, int seg) const;
};

struct picture {
  int width = 0;
  int height = 0;
  std::vector<colour> pixels;  ///< row by row, from the top left
};

/// Draws the glass as it looks, with `scale` pixels to a dot pitch.
picture draw(const glass& sheet, const exposure& seen, int scale = 8);

}  // namespace lcdvp
