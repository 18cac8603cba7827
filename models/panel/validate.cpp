#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <string>

#include <lcdvp/drive.hpp>
#include <lcdvp/glass.hpp>

#include "models/panel/geometry.hpp"
#include "tlm_sockets/wording.hpp"

namespace lcdvp {
namespace {

using detail::concat;
using detail::most_parts;

constexpr double longest_side = 2048;
constexpr std::size_t most_corners = 4096;

/// Checks one part of the glass, and names it in what it throws.
struct checker {
  const glass& sheet;
  std::string part;

  template <class... Parts>
  [[noreturn]] void refuse(const Parts&... cause) const {
    throw std::invalid_argument{concat(part, ": ", cause...)};
  }

  template <class Number>
  void within(const char* what, Number value, Number least, Number most) const {
    // The test is written so that NaN fails.
    if (value >= least && value <= most) return;
    refuse(what, " is ", value, ", but must be from ", least, " to ", most);
  }

  void pins(const char* kind, int first, int step, int count, int available) const {
    if (step == 0 && count > 1) refuse(kind, "_step is 0, but each dot needs a pin of its own");
    const std::int64_t last = first + std::int64_t{step} * (count - 1);
    for (const std::int64_t pin : {std::int64_t{first}, last}) {
      if (pin >= 0 && pin < available) continue;
      refuse("uses ", kind, " pin ", pin, ", but the pins are 0 to ", available - 1);
    }
  }

  void on_glass(point place) const {
    constexpr double rounding = 1e-9;
    if (place.x >= 0 && place.x <= sheet.width + rounding && place.y >= 0 &&
        place.y <= sheet.height + rounding) {
      return;
    }
    refuse("reaches (", place.x, ", ", place.y, "), which is off the ", sheet.width, " by ",
           sheet.height, " glass");
  }
};

void check_area(const checker& check, const dot_area& area, int com_pins, int seg_pins) {
  check.within("columns", area.columns, 1, pin_set::capacity);
  check.within("rows", area.rows, 1, pin_set::capacity);
  check.within("cell_width", area.cell_width, 0, area.columns);
  check.within("cell_gap", area.cell_gap, 0.0, longest_side);
  check.within("text_row", area.text_row.value_or(0), 0, pin_set::capacity - 1);
  check.pins("com", area.com, area.com_step, area.rows, com_pins);
  check.pins("seg", area.seg, area.seg_step, area.columns, seg_pins);
  check.on_glass(area.at);
  const point last = detail::dot_corner(area, area.columns - 1, area.rows - 1);
  check.on_glass({last.x + 1, last.y + 1});
}

void check_icon(const checker& check, const icon& mark, int com_pins, int seg_pins) {
  check.pins("com", mark.com, 1, 1, com_pins);
  check.pins("seg", mark.seg, 1, 1, seg_pins);
  check.within<std::size_t>("the number of polygons", mark.polygons.size(), 1, most_parts);
  for (const auto& polygon : mark.polygons) {
    check.within<std::size_t>("a polygon's number of corners", polygon.size(), 3, most_corners);
    for (const point corner : polygon) check.on_glass({mark.at.x + corner.x, mark.at.y + corner.y});
  }
}

// The time that a picture takes grows with this.
double covered_squares(const glass& sheet) {
  double sum = 0;
  for (const dot_area& area : sheet.areas) sum += area.columns * area.rows;
  for (const icon& mark : sheet.icons) {
    point least = mark.polygons[0][0];
    point most = least;
    for (const auto& polygon : mark.polygons) {
      for (const point corner : polygon) {
        least = {std::min(least.x, corner.x), std::min(least.y, corner.y)};
        most = {std::max(most.x, corner.x), std::max(most.y, corner.y)};
      }
    }
    sum += (most.x - least.x) * (most.y - least.y);
  }
  return sum;
}

}  // namespace

void validate(const glass& sheet, int com_pins, int seg_pins) {
  const checker check{sheet, "glass"};
  check.within("width", sheet.width, 1.0, longest_side);
  check.within("height", sheet.height, 1.0, longest_side);
  check.within("threshold", sheet.threshold, volts{0.1}, volts{50});
  check.within("steepness", sheet.steepness, 1.01, 10.0);
  check.within<picoseconds>("rise", sheet.rise, {}, std::chrono::seconds{60});
  check.within<picoseconds>("decay", sheet.decay, {}, std::chrono::seconds{60});
  check.within("temperature", sheet.temperature, detail::glass_temperatures.min,
               detail::glass_temperatures.max);
  check.within("threshold_drift", sheet.threshold_drift, -0.01, 0.01);
  check.within<std::size_t>("the number of areas and icons",
                            sheet.areas.size() + sheet.icons.size(), 1, most_parts);

  for (std::size_t i = 0; i < sheet.areas.size(); ++i) {
    check_area({sheet, concat("glass area ", i + 1)}, sheet.areas[i], com_pins, seg_pins);
  }
  for (std::size_t i = 0; i < sheet.icons.size(); ++i) {
    const icon& mark = sheet.icons[i];
    check_icon({sheet, concat("glass icon ", i + 1, " \"", mark.name, '"')}, mark, com_pins,
               seg_pins);
  }
  if (covered_squares(sheet) > longest_side * longest_side) {
    check.refuse("its dots and icons are limited to the area of 2048 by 2048 dots in all");
  }
}

}  // namespace lcdvp
