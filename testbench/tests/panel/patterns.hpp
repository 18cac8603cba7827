// Drive patterns, and the closed forms of their voltages.
#pragma once

#include <cmath>

#include <lcdvp/drive.hpp>

#include "models/core/polarities.hpp"

namespace lcdvp::test {

/// Returns the rails of an ideal 1/`bias` ladder whose top is at 5 V.
inline rail_volts ladder(double drive, double bias) {
  const double step = drive / bias;
  const double bottom = 5 - drive;
  return {{{5}, {5 - step}, {5 - 2 * step}, {bottom + 2 * step}, {bottom + step}, {bottom}}};
}

inline double rms_on(double drive, double bias, int lines) {
  return drive * std::sqrt((1 + (lines - 1) / (bias * bias)) / lines);
}

inline double rms_off(double drive, double bias, int lines) {
  return drive * std::sqrt((std::pow(1 - 2 / bias, 2) + (lines - 1) / (bias * bias)) / lines);
}

inline constexpr picoseconds line_time = 400us;

/// Scans the first `lines` COM pins, with every dot off.
inline drive_pattern blank_pattern(int coms, int segs, int lines, const rail_volts& rails) {
  drive_pattern pattern{coms, segs, lines, lines * line_time, {}, {dot_matrix(coms)}, rails};
  for (int com = 0; com < lines; ++com) pattern.scanned.set(com);
  return pattern;
}

/// Dot (0, 0) is on and (0, 1) is off; the columns have different numbers of dots on.
inline drive_pattern mixed_pattern(int coms, int segs, int lines, const rail_volts& rails) {
  drive_pattern pattern = blank_pattern(coms, segs, lines, rails);
  for (int com = 0; com < lines; ++com) {
    for (int seg = 0; seg < segs; ++seg) {
      if ((com + seg) % (2 + seg % 5) == 0) pattern.frames[0][com].set(seg);
    }
  }
  return pattern;
}

struct raster_line {
  drive_levels com, seg;
};

/// Returns the `count`th line since the scan began. The polarity changes with each frame.
inline raster_line line_of(const drive_pattern& pattern, int count) {
  const int line = count % pattern.lines;
  const detail::polarity_rails rails = detail::polarities[count / pattern.lines % 2];
  pin_set selected;
  selected.set(line);
  if (line == 0 && pattern.scanned[pattern.lines]) selected.set(pattern.lines);
  const auto coms = static_cast<std::uint16_t>(pattern.com_pins);
  const auto segs = static_cast<std::uint16_t>(pattern.seg_pins);
  return {{selected, coms, rails.com_selected, rails.com_idle},
          {pattern.frames[0][line], segs, rails.seg_on, rails.seg_off}};
}

}  // namespace lcdvp::test
