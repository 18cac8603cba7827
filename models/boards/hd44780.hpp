#pragma once

#include <lcdvp/board.hpp>

namespace lcdvp::boards {

/// Throws std::invalid_argument if no module has that size.
board hd44780_module(int columns, int rows);

}  // namespace lcdvp::boards
