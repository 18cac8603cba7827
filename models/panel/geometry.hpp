#pragma once

#include <functional>

#include <lcdvp/glass.hpp>

namespace lcdvp::detail {

inline constexpr range<double> glass_temperatures{-50, 120};

inline constexpr std::size_t most_parts = 4096;

inline point dot_corner(const dot_area& area, int column, int row) {
  const int gaps = area.cell_width > 0 ? column / area.cell_width : 0;
  return {area.at.x + column + gaps * area.cell_gap, area.at.y + row};
}

/// Calls `visit(corner, com, seg)` for every dot of every area.
template <class Visitor>
void for_each_dot(const glass& sheet, Visitor visit) {
  for (const dot_area& area : sheet.areas) {
    for (int row = 0; row < area.rows; ++row) {
      for (int column = 0; column < area.columns; ++column) {
        visit(dot_corner(area, column, row), area.com + row * area.com_step,
              area.seg + column * area.seg_step);
      }
    }
  }
}

/// Calls `visit(com, seg)` for every dot and icon.
template <class Visitor>
void for_each_crossing(const glass& sheet, Visitor visit) {
  for_each_dot(sheet, [&](point, int com, int seg) { visit(com, seg); });
  for (const icon& mark : sheet.icons) visit(mark.com, mark.seg);
}

/// The areas and icons on `count` COM pins from `first_com`, with those pins counted from 0.
glass part_of_glass(const glass& sheet, int first_com, int count);

/// Returns how much of the pixel from `pixel` to `pixel + 1` lies between `from` and `to`.
double overlap(int pixel, double from, double to);

/// Calls `visit` for each pixel that the icon touches, with the part of it that is covered.
void rasterise(const icon& mark, int scale,
               const std::function<void(int x, int y, float coverage)>& visit);

/// Returns `wanted` pixels to a dot pitch, or as many as `draw` allows for a glass so large.
int fitting_scale(const glass& sheet, int wanted);

}  // namespace lcdvp::detail
