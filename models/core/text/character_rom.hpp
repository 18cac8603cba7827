// A character generator ROM with 8-bit codes, in one or two banks.
#pragma once

#include <optional>
#include <vector>

#include <lcdvp/access.hpp>

#include "models/core/text/font.hpp"

namespace lcdvp::detail {

class character_rom {
 public:
  /// A code table has lines of a hex code with a colon, and 16 glyph labels from that code on.
  /// Bit 8 of a code is the bank. An EPROM image, 16 bytes a code, replaces the glyphs.
  character_rom(std::string_view code_table, const font& glyphs,
                const std::vector<std::uint8_t>& image);

  std::uint8_t row(int code, int line) const { return entries_[code].rows[line]; }
  void describe(int code, access& seen) const;
  char32_t character(int code) const { return entries_[code].character; }

  /// Returns the code in `bank` that shows a character, or one that looks the same.
  std::optional<std::uint8_t> code_for(char32_t character, int bank = 0) const;

 private:
  struct entry {
    glyph rows{};
    char32_t character = 0;  ///< 0 where the ROM has nothing.
  };

  std::optional<std::uint8_t> exact_code_for(char32_t character, int bank) const;

  std::vector<entry> entries_;
};

}  // namespace lcdvp::detail
