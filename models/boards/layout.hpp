#pragma once

#include <vector>

#include <lcdvp/board.hpp>

#include "models/boards/symbols.hpp"

namespace lcdvp::boards {

struct text_layout {
  int characters = 0;  ///< In each row.
  int rows = 0;
  int cell_width = 5;
  int cell_height = 8;
  double gap = 1;  ///< Between cells, and between rows.
  int first_com = 0;
  int coms_per_row = 8;  ///< COM pins from the start of one row to that of the next.
  /// After this many characters a row restarts at the first SEG, on the next COM pins. 0 if never.
  int fold = 0;
};

glass character_glass(const text_layout& text);

/// Returns one block of dots, from the first COM and SEG pins.
glass graphics_glass(int columns, int rows);

struct icon_wiring {
  int com = 0;
  int first_seg = 0;
  int seg_stride = 0;  ///< SEG pins from the start of one symbol to that of the next.
};

/// The part of the name before the hyphen is the chip's.
board stock_board(std::string name, std::string description, glass sheet);

/// Spreads symbols over a new row at the top.
void add_icon_row(glass& sheet, icon_wiring pins, const std::vector<symbols::symbol>& row);

}  // namespace lcdvp::boards
