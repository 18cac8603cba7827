#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <lcdvp/picture.hpp>

namespace lcdvp {

/// All are against ground, except `vlcd`, which is the magnitude of the LCD supply.
struct supply_levels {
  volts vlcd;
  std::array<volts, 5> v;  ///< V1 to V5.
};

/// Estimates from the datasheet's typical figures, including what the booster draws.
struct supply_current {
  amperes present;
  amperes average;  ///< Over all the time since zero.
};

/// The chip's registers, by the datasheet's names.
using chip_state = std::map<std::string, int>;

/// Both count from 1, as the rows of `expect text` do.
struct cursor_place {
  int row = 0;
  int column = 0;
};

struct snapshot {
  picoseconds time{};
  std::vector<std::string> text;
  lcdvp::exposure exposure;
  range<volts> vrms;
  volts vdc;  ///< The worst DC voltage on any dot.
  supply_current current;
  supply_levels supplies;
  std::map<std::string, bool> pins;  ///< The chip's general outputs, by name.
  chip_state state{};
  /// Empty unless the glass shows a cursor or a blinking character.
  std::optional<cursor_place> cursor{};
};

}  // namespace lcdvp
