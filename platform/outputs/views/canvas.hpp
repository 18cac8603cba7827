// Pixels, and the few shapes that the window is made of. All drawing is clipped.
#pragma once

#include <string_view>

#include <lcdvp/picture.hpp>

namespace lcdvp::platform {

struct box {
  double x = 0, y = 0, width = 0, height = 0;

  box grown(double by) const { return {x - by, y - by, width + 2 * by, height + 2 * by}; }
  box lowered(double by) const { return {x, y + by, width, height}; }
  point centre() const { return {x + width / 2, y + height / 2}; }
  bool holds(point at) const {
    return at.x >= x && at.x < x + width && at.y >= y && at.y < y + height;
  }
};

/// The box gets smooth, round corners, and is shaded from `top` to `bottom`.
void fill(picture& canvas, box area, double radius, colour top, colour bottom);

/// Writes ASCII in the LCD's own font, with `dot` pixels to a dot.
void write_centred(picture& canvas, point centre, std::string_view text, int dot, colour ink);

/// Each pixel of `image` becomes a square of `zoom` pixels a side.
void paste(picture& canvas, point corner, const picture& image, int zoom);

}  // namespace lcdvp::platform
