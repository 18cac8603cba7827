#pragma once

#include <vector>

#include <lcdvp/drive.hpp>
#include <lcdvp/glass.hpp>

namespace lcdvp {

/// What reached every crossing of a COM and a SEG pin, whether or not the glass has a dot there.
struct exposure {
  int com_pins = 0;
  int seg_pins = 0;
  dot_matrix dots;  ///< Of the last whole frame.
  pin_set scanned;  ///< The COM pins that this frame selected.
  hertz frame_rate;
  std::vector<float> mean_square;  ///< V², COM by COM.
  /// How far the liquid crystal has followed V². Empty if it has settled on `mean_square`.
  std::vector<float> lagged_square;
  std::vector<float> com_mean, seg_mean;  ///< The mean voltage of each pin, if it is known.
  bool backlight = true;

  volts rms(int com, int seg) const;
  /// Returns the mean of COM minus SEG over a period of the drive, or 0 if either pin is open.
  volts dc(int com, int seg) const;
};

struct picture {
  int width = 0;
  int height = 0;
  std::vector<colour> pixels;  ///< Row by row, from the top left.
};

/// Draws the glass as it looks, with `scale` pixels to a dot pitch.
picture draw(const glass& sheet, const exposure& seen, int scale = 8);

}  // namespace lcdvp
