// A piece of LCD glass, as data. Lengths are in dot pitches, from the top left corner. `com` and
// `seg` count the controller's pins from 0, as `chip_info::com_pins` lists them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <lcdvp/units.hpp>

namespace lcdvp {

struct colour {
  std::uint8_t red = 0, green = 0, blue = 0;
};

struct point {
  double x = 0, y = 0;
};

/// A rectangle of dots. Its top left dot is where `com` and `seg` cross.
struct dot_area {
  point at;
  int columns = 0;
  int rows = 0;
  int com = 0;
  int seg = 0;
  int com_step = 1;     ///< Pins from one row to the next; -1 runs upwards.
  int seg_step = 1;     ///< Pins from one column to the next; -1 runs leftwards.
  int cell_width = 0;   ///< Columns in a character cell; 0 leaves no gaps.
  double cell_gap = 1;  ///< Between cells.
  /// The row of text that the area continues, from 0. A folded line is two areas of one row.
  std::optional<int> text_row;
};

/// One electrode of any shape: a mark, or a bar of a seven-segment digit.
struct icon {
  std::string name;
  int com = 0;
  int seg = 0;
  point at;
  std::vector<std::vector<point>> polygons;  ///< Relative to `at`, and filled even-odd.
};

struct liquid_crystal {
  volts threshold{1.4};     ///< The RMS voltage at which a dot is 10% dark.
  double steepness = 1.18;  ///< A dot is 90% dark at this multiple of `threshold`.
  /// How long V² takes over 90% of a step, while the dot is dark and while it is light.
  picoseconds rise = std::chrono::milliseconds{150};
  picoseconds decay = std::chrono::milliseconds{200};
  double temperature = 25;          ///< In °C. The figures above are those at 25 °C.
  double threshold_drift = -0.003;  ///< The threshold's relative change for each kelvin.

  volts present_threshold() const { return threshold * (1 + threshold_drift * (temperature - 25)); }
};

struct glass_colours {
  colour background;
  colour ink;
};

struct glass : liquid_crystal {
  double width = 0;
  double height = 0;
  std::vector<dot_area> areas;
  std::vector<icon> icons;

  colour background{0x9C, 0xB8, 0x58};
  colour ink{0x14, 0x1E, 0x14};
  /// The colours of a backlit glass while its backlight is off.
  std::optional<glass_colours> unlit{};
};

/// Returns how dark a dot is at an RMS voltage, from 0 to 1.
double darkness(const glass& sheet, volts rms);

/// Throws std::invalid_argument unless the glass is sound and uses only these pins.
void validate(const glass& sheet, int com_pins, int seg_pins);

}  // namespace lcdvp
