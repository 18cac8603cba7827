#pragma once

#include <array>
#include <cstring>
#include <string_view>

#include <lcdvp/glass.hpp>

namespace lcdvp::boards {

struct look {
  std::string_view name;
  glass_colours lit;
  glass_colours unlit;

  void apply(glass& sheet) const {
    sheet.background = lit.background;
    sheet.ink = lit.ink;
    sheet.unlit = unlit;
  }

  bool is_that_of(const glass& sheet) const {
    const auto same = [](const glass_colours& a, const glass_colours& b) {
      return std::memcmp(&a, &b, sizeof a) == 0;
    };
    return sheet.unlit && same(*sheet.unlit, unlit) && same({sheet.background, sheet.ink}, lit);
  }
};

inline constexpr look yellow_green{"yellow-green",
                                   {{0xA4, 0xCC, 0x2C}, {0x14, 0x22, 0x10}},
                                   {{0x68, 0x7C, 0x40}, {0x12, 0x1A, 0x12}}};
/// Its dots let the backlight through, so without that they can hardly be seen.
inline constexpr look white_on_blue{"white-on-blue",
                                    {{0x1C, 0x3C, 0xE0}, {0xE8, 0xF0, 0xFF}},
                                    {{0x08, 0x0C, 0x38}, {0x18, 0x20, 0x48}}};
inline constexpr std::array looks{yellow_green, white_on_blue};

}  // namespace lcdvp::boards
