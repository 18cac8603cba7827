// Boards by name or from TOML files, and changes to their settings. See docs/reference/boards.md.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include <lcdvp/board.hpp>

namespace lcdvp::platform {

/// Loads a stock board, named in any letter case, or else a board file. A relative path starts from
/// `base_folder`, and a file is added to `inputs`. The board has passed `validate`.
board load_board(std::string_view name_or_path, const std::filesystem::path& base_folder = {},
                 std::vector<std::filesystem::path>* inputs = nullptr);

/// `text` is that of the file at `path`, which errors name and other files are found from.
board parse_board(std::string_view text, const std::filesystem::path& path);

/// Writes a commented board file that reads back as the same board.
std::string to_toml(const board& lcd_board);

/// Applies "KEY=VALUE". A relative path starts from `base_folder`. The result passes `validate`.
void apply_setting(board& lcd_board, std::string_view assignment,
                   const std::filesystem::path& base_folder);

std::vector<std::string> setting_keys();

}  // namespace lcdvp::platform
