// Board files, pictures and reports, for platforms of your own. On failure each function throws a
// std::runtime_error that names the file and the cause.
#pragma once

#include <filesystem>
#include <string_view>

#include <lcdvp/board.hpp>
#include <lcdvp/picture.hpp>

namespace lcdvp {

class any_display;
class device;

/// The argument is a stock board's name, or else the path of a TOML file.
board load_board(std::string_view name_or_path);

/// The file is replaced whole, or not at all. One that is named like a source is refused.
void save_png(const picture& image, const std::filesystem::path& file);
picture load_png(const std::filesystem::path& file);

/// Writes the JSON report as if the run ended now, in the way of `save_png`. The run can go on.
void save_report(const any_display& lcd, const std::filesystem::path& file);
/// Throws std::invalid_argument unless a device can be at this time.
void save_report(const device& lcd, picoseconds now, const std::filesystem::path& file);

}  // namespace lcdvp
