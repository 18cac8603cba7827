#include "models/core/text/font.hpp"

#include <iterator>
#include <sstream>

#include "models/core/text/embedded_text.hpp"
#include "models/core/text/unicode.hpp"
#include "tlm_sockets/wording.hpp"

namespace lcdvp::detail {

glyph_label::glyph_label(std::string_view text) {
  const std::size_t colon = text.find(':', 1);
  if (colon != std::string_view::npos) variant = text.substr(colon + 1);
  const std::string name{text.substr(0, colon)};
  character =
      name.rfind("U+", 0) == 0 ? std::stoul(name.substr(2), nullptr, 16) : from_utf8(name).at(0);
}

std::vector<std::vector<std::string>> words_by_line(std::string_view text) {
  std::vector<std::vector<std::string>> lines;
  std::istringstream all{std::string{text}};
  for (std::string line; std::getline(all, line);) {
    std::istringstream in{line};
    std::vector<std::string> words{std::istream_iterator<std::string>{in}, {}};
    if (!words.empty() && words.front() != "//") lines.push_back(std::move(words));
  }
  return lines;
}

font read_font(std::string_view art, int height) {
  font glyphs;
  const auto lines = words_by_line(art);
  for (std::size_t band = 0; band < lines.size(); band += height + 1) {
    for (std::size_t column = 0; column < lines[band].size(); ++column) {
      glyph& rows = glyphs[glyph_label{lines[band][column]}];
      for (int row = 0; row < height; ++row) {
        for (const char dot : lines.at(band + 1 + row).at(column)) {
          rows[row] = rows[row] << 1 | (dot == '#' ? 1 : 0);
        }
      }
    }
  }
  return glyphs;
}

const font& font_5x8() {
  static const font all = [] {
    font merged;
    for (const char* part : {"ascii", "katakana", "european", "symbols"}) {
      merged.merge(read_font(embedded_text(concat("core/text/fonts/", part, "_5x8.txt")), 8));
    }
    return merged;
  }();
  return all;
}

}  // namespace lcdvp::detail
