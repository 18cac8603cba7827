// Lays out the glass of the stock boards.
#pragma once

#include <vector>

#include <lcdvp/glass.hpp>

#include "models/boards/symbols.hpp"

namespace lcdvp::boards {

struct text_layout {
  int characters = 0;  ///< a row
  int rows = 0;
  int cell_width = 5;
  int cell_height = 8;
  int first_com = 0;
  int coms_per_row = 8;  ///< from one row's first COM pin to the next row's
  /// After this many characters a row starts again at the first SEG pin, on the next COM pins.
  /// 0 if rows are not folded.
  int fold = 0;
};

/// Rows of character cells, with a margin round them.
glass character_glass(const text_layout& text);

/// Spreads symbols over a new row at the top. Symbol n starts at SEG pin n * `seg_stride`.
void add_icon_row(glass& sheet, int com, int seg_stride, const std::vector<symbols::symbol>& row);

}  // namespace lcdvp::boards
