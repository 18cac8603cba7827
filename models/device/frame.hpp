#pragma once

#include <lcdvp/glass.hpp>

#include "models/core/chip_core.hpp"

namespace lcdvp::detail {

/// Draws the dots of the current frame, with the greys of `frames_on` frames later.
void draw_frame(const chip_core& core, int frames_on, dot_matrix& dots);

drive_pattern pattern_of(const chip_core& core);

dot_matrix crossings_of(const glass& sheet, int com_pins);

struct crossing {
  int com;
  int seg;
};

std::optional<crossing> first_difference(const dot_matrix& a, const dot_matrix& b,
                                         const dot_matrix& within);

/// All that decides how a glass looks. It stays the same from one frame of the greys to the next.
struct appearance {
  std::vector<dot_matrix> frames;  ///< A glass with no greys on it has one frame.
  rail_volts rails{};
  int lines = 0;

  appearance(const chip_core& core, const dot_matrix& crossings);
  bool operator==(const appearance& other) const {
    return frames == other.frames && rails == other.rails && lines == other.lines;
  }
};

}  // namespace lcdvp::detail
