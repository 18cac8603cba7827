#pragma once

#include <cstdint>

namespace lcdvp::detail {

/// Each byte of a line is six dots wide.
inline constexpr int byte_dots = 6;

struct parsed_character {
  int place = 0;  ///< Of the first byte; -1 if that lies before the line.
  bool full = false;
  int code = 0;
  int attribute = 0;

  int bytes() const { return full ? 2 : 1; }
  bool user_defined() const { return full && code < 8; }
};

/// Parses from the right, as the chip does: only a full-size code's upper byte must lack bit 7.
template <class Visitor>
void parse_line(const std::uint8_t* line, int bytes, Visitor visit) {
  for (int place = bytes - 1; place >= 0; --place) {
    const int byte = line[place];
    if (byte >= 0x80) {
      visit(parsed_character{place, false, byte & 0x7F, 0});
    } else {
      --place;
      const int low = place >= 0 ? line[place] : 0xA0;  // The A0 is assumed.
      visit(parsed_character{place, true, (byte & 0x0F) << 8 | low, byte >> 5 & 3});
    }
  }
}

}  // namespace lcdvp::detail
