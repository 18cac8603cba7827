// Board settings as text, for platforms of your own. See docs/reference/boards.md.
#pragma once

#include <string_view>

#include <lcdvp/board.hpp>

namespace lcdvp {

/// Applies one "KEY=VALUE", as `--set` does. A relative path starts from the working directory. A
/// bad setting throws a std::runtime_error that names the cause, and leaves the board as it was.
void apply_setting(board& lcd_board, std::string_view assignment);

}  // namespace lcdvp
