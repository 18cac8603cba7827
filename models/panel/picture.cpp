#include <algorithm>
#include <cmath>
#include <cstring>
#include <memory>
#include <stdexcept>
#include <utility>

#include <lcdvp/picture.hpp>

#include "models/panel/curve.hpp"
#include "models/panel/exposure.hpp"
#include "models/panel/geometry.hpp"
#include "models/panel/ink.hpp"
#include "models/panel/summaries.hpp"
#include "tlm_sockets/wording.hpp"

namespace lcdvp {
namespace {

constexpr int largest_scale = 64;
constexpr double most_pixels = 64e6;

// Lengths are in dot pitches.
// The reflector lies behind the liquid crystal, so dark dots throw a soft shadow on it.
constexpr double shadow_offset = 0.3;
constexpr double shadow_blur = 0.15;
constexpr float shadow_depth = 0.2F;
// The backlight dims towards the edges, and the bezel shades them.
constexpr double backlight_peak = 1.05;
constexpr double backlight_falloff = 0.06;
constexpr double bezel_depth = 0.22;
constexpr double bezel_reach = 0.7;

/// Along one axis. The light comes from the top left, so the bezel shades that edge more.
std::vector<float> lighting(int pixels, int scale) {
  std::vector<float> light(pixels);
  for (int i = 0; i < pixels; ++i) {
    const double near = (i + 0.5) / scale;
    const double far = (pixels - i - 0.5) / scale;
    const double off_centre = (near - far) / (near + far);
    const double bezel = std::exp(-near / bezel_reach) + std::exp(-2 * far / bezel_reach) / 2;
    light[i] = static_cast<float>((1 - backlight_falloff * off_centre * off_centre) *
                                  (1 - bezel_depth * bezel));
  }
  return light;
}

// A value for each channel of each pixel. In 16 bits, the compiler can work on eight at once.
using channel_row = std::vector<std::uint16_t>;
constexpr int channels = 3;
constexpr int colour_fraction_bits = 7;
constexpr float one = 0xFFFF;

std::uint16_t product(std::uint16_t a, std::uint16_t b) { return std::uint32_t{a} * b >> 16; }

/// The parts of a row of pixels that depend on its own ink alone.
struct inked_row {
  channel_row paper;   ///< The colour of the background where it shows through the ink.
  channel_row ink;     ///< The colour that the ink adds, with a half for rounding.
  channel_row shadow;  ///< The shadow that the row throws, blurred along its length.
};

class painter {
 public:
  painter(const glass& sheet, const exposure& seen, int scale)
      : ink_{sheet, seen, scale},
        colours_{detail::colours_of(sheet, seen)},
        radius_{static_cast<int>(std::ceil(shadow_blur * scale))},
        offset_{static_cast<int>(std::lround(shadow_offset * scale))},
        across_{lighting(ink_.width(), scale)},
        down_{lighting(ink_.height(), scale)},
        rows_(ink_.height()) {}

  picture paint() {
    static_assert(sizeof(colour) == channels);
    picture drawn{ink_.width(), ink_.height(), {}};
    drawn.pixels.reserve(static_cast<std::size_t>(drawn.width) * drawn.height);
    std::vector<colour> line(drawn.width);
    channel_row light(drawn.width * channels);
    for (int y = 0; y < drawn.height; ++y) {
      find_light(y, light);
      mix(row(y), light, reinterpret_cast<std::uint8_t*>(line.data()));
      drawn.pixels.insert(drawn.pixels.end(), line.begin(), line.end());
      if (const int done = y - offset_ - radius_ - 1; done >= 0) rows_[done].reset();
    }
    return drawn;
  }

 private:
  /// The blur is triangular.
  float blur_weight(int distance) const {
    return static_cast<float>(radius_ + 1 - std::abs(distance)) / ((radius_ + 1) * (radius_ + 1));
  }

  const inked_row& row(int y) {
    if (rows_[y]) return *rows_[y];
    if (ink_.is_clear(y)) {
      if (!clear_row_) clear_row_ = make_row(y);
      return *(rows_[y] = clear_row_);
    }
    return *(rows_[y] = ink_.repeats(y) && rows_[y - 1] ? rows_[y - 1] : make_row(y));
  }

  std::shared_ptr<const inked_row> make_row(int y) const {
    const int width = ink_.width();
    std::vector<float> padded(width + 2 * radius_), shadow(width);
    float* const dark = padded.data() + radius_;
    ink_.get(y, dark);
    for (int distance = -radius_; distance <= radius_; ++distance) {
      const float weight = one * blur_weight(distance);
      for (int x = offset_; x < width; ++x) shadow[x] += weight * dark[x - offset_ + distance];
    }
    std::vector<float> clear(width);
    for (int x = 0; x < width; ++x) clear[x] = across_[x] * (1 - dark[x]);

    constexpr float unit = 1 << colour_fraction_bits;
    const auto [background, ink] = colours_;
    return std::make_shared<inked_row>(
        inked_row{tinted(clear.data(), background, backlight_peak * unit, 0),
                  tinted(dark, ink, unit, unit / 2), tinted(shadow.data(), {1, 1, 1}, 1, 0)});
  }

  /// Each pixel's channels are written as one word, whose spare lane the next pixel overwrites.
  channel_row tinted(const float* amounts, colour tint, float gain, float added) const {
    using floats = float __attribute__((vector_size(16)));
    using integers = std::int32_t __attribute__((vector_size(16)));
    using lanes = std::uint16_t __attribute__((vector_size(8)));
    const floats factors{gain * tint.red, gain * tint.green, gain * tint.blue, 0};
    const int width = ink_.width();
    channel_row values(width * channels + 1);
    for (int x = 0; x < width; ++x) {
      const auto whole = __builtin_convertvector(factors * amounts[x] + added, integers);
      const auto pixel = __builtin_convertvector(whole, lanes);
      std::memcpy(&values[x * channels], &pixel, sizeof pixel);
    }
    return values;
  }

  /// The light is the backlight's, less the shadows of the rows above.
  void find_light(int y, channel_row& light) {
    const float lit = down_[y] * one;
    std::fill(light.begin(), light.end(), static_cast<std::uint16_t>(lit));
    const int centre = y - offset_;
    const int last = centre < 0 ? -1 : std::min(centre + radius_, ink_.height() - 1);
    float weight = 0;
    for (int other = std::max(centre - radius_, 0); other <= last; ++other) {
      if (ink_.is_clear(other)) continue;
      weight += blur_weight(other - centre);
      const std::uint16_t* const shadow = row(other).shadow.data();
      if (other < last && ink_.repeats(other + 1)) continue;
      const auto depth = static_cast<std::uint16_t>(lit * shadow_depth * std::exchange(weight, 0));
      for (std::size_t at = 0; at < light.size(); ++at) light[at] -= product(shadow[at], depth);
    }
  }

  static void mix(const inked_row& inked, const channel_row& light, std::uint8_t* out) {
    const std::uint16_t *paper = inked.paper.data(), *ink = inked.ink.data(), *lit = light.data();
    for (std::size_t at = 0, end = light.size(); at < end; ++at) {
      const std::uint16_t sum = product(paper[at], lit[at]) + ink[at];
      out[at] = std::min<std::int16_t>(sum >> colour_fraction_bits, 255);
    }
  }

  detail::ink_rows ink_;
  glass_colours colours_;
  int radius_, offset_;
  std::vector<float> across_, down_;
  /// Rows that are alike are one, and a row is dropped once its shadow has been passed.
  std::vector<std::shared_ptr<const inked_row>> rows_;
  std::shared_ptr<const inked_row> clear_row_;
};

}  // namespace

int detail::fitting_scale(const glass& sheet, int wanted) {
  return std::min(wanted, static_cast<int>(std::sqrt(most_pixels / (sheet.width * sheet.height))));
}

picture draw(const glass& sheet, const exposure& seen, int scale) {
  validate(sheet, pin_set::capacity, pin_set::capacity);
  const int limit = detail::fitting_scale(sheet, largest_scale);
  if (scale < 1 || scale > limit) {
    throw std::invalid_argument{detail::concat("the picture's scale is ", scale,
                                               ", but for this glass must be from 1 to ", limit)};
  }

  return painter{sheet, seen, scale}.paint();
}

shade_grid shade(const glass& sheet, const exposure& seen) {
  validate(sheet, pin_set::capacity, pin_set::capacity);
  const detail::darkness_table curve{sheet};
  shade_grid grid{
      static_cast<int>(std::ceil(sheet.width)), static_cast<int>(std::ceil(sheet.height)), {}};
  grid.darkness.assign(static_cast<std::size_t>(grid.width) * grid.height, shade_grid::no_dot);
  const auto darken = [&](int x, int y, int com, int seg) {
    if (x < 0 || x >= grid.width || y < 0 || y >= grid.height) return;
    float& darkest = grid.darkness[y * grid.width + x];
    darkest = std::max(darkest, curve(detail::shown_square_at(seen, com, seg)));
  };
  detail::for_each_dot(sheet, [&](point corner, int com, int seg) {
    darken(static_cast<int>(std::lround(corner.x)), static_cast<int>(std::lround(corner.y)), com,
           seg);
  });
  constexpr float enough_to_show = 0.45F;
  for (const icon& mark : sheet.icons) {
    detail::rasterise(mark, 1, [&](int x, int y, float part) {
      if (part >= enough_to_show) darken(x, y, mark.com, mark.seg);
    });
  }
  return grid;
}

}  // namespace lcdvp
