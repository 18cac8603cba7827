#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace lcdvp::detail {

/// A glyph has its rows from the top, as an EPROM holds them. The rightmost dot is bit 0.
using glyph = std::array<std::uint8_t, 12>;

/// A label is a character or "U+XXXX", which ":variant" may follow.
struct glyph_label {
  char32_t character = 0;
  std::string variant;

  explicit glyph_label(std::string_view text);
  friend bool operator<(const glyph_label& a, const glyph_label& b) {
    return a.character != b.character ? a.character < b.character : a.variant < b.variant;
  }
};

using font = std::map<glyph_label, glyph>;

/// Returns the words of each line, without blank lines and `//` comments.
std::vector<std::vector<std::string>> words_by_line(std::string_view text);

/// Reads bands of a line of labels and `height` lines of `#` and `.`.
font read_font(std::string_view art, int height);

const font& font_5x8();

}  // namespace lcdvp::detail
