#pragma once

#include <string_view>
#include <vector>

#include <lcdvp/board.hpp>

namespace lcdvp::platform {

/// The part that one run stands for: whose chip it is, and how fast its oscillator runs.
struct specimen {
  std::string_view variant;  ///< Static, and empty if the chip has no variants.
  lcdvp::corner corner = corner::typ;

  bool operator==(const specimen& other) const {
    return variant == other.variant && corner == other.corner;
  }
};

specimen specimen_of(const chip_settings& settings);
board with_specimen(board lcd_board, const specimen& part);

std::string_view corner_name(corner which);
/// As its datasheet prints it.
std::string_view title_of(const board& lcd_board, std::string_view variant);

/// Whether the runs' variants go without saying: all have the usual one, or none.
bool are_of_usual_variant(const std::vector<specimen>& parts, const board& lcd_board);
/// Like "typ", or else "st7066u.typ".
std::string short_name(const specimen& part, bool with_variant);

/// The run that recorders follow: of the board's own variant, and at `typ` if there is one.
specimen followed_among(const std::vector<specimen>& parts, const board& lcd_board);

}  // namespace lcdvp::platform
