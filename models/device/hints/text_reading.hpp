// Reads the text's RAM as its writer may have meant it. Every code has some honest use, such as
// katakana, so a reading needs its neighbours to bear it out. Nothing here allocates.
#pragma once

#include "models/core/chip_core.hpp"

namespace lcdvp::detail {

class text_reading {
 public:
  /// The chip must have text.
  explicit text_reading(const chip_core& core) : core_{core}, text_{core.rams().front()} {}

  /// The CR or LF in a cell, if it ends a line of text; otherwise 0.
  char32_t line_ending_at(int cell) const;
  bool has_letter_at(int cell) const;

  /// The bytes with bit 7 that follow one another from `cell` on, if they are UTF-8; otherwise
  /// none.
  std::string_view utf8_from(int cell) const;

  struct other_character {
    char32_t character = 0;
    bool certain = false;  ///< Otherwise it counts only beside one that is.
  };
  /// What the cell has in Latin-1 or in another ROM, if that suits its place and this ROM does not.
  other_character other_character_at(int cell) const;

 private:
  /// As `lone_character`, but 0 for none, and for a cell that is unwritten or outside the RAM.
  char32_t shown(int cell) const;
  bool is_high(int cell) const;
  int letters_from(int cell, int step) const;
  bool is_degree_sign(int first, int end) const;
  bool is_micro_sign(int first, int end) const;
  bool suits_its_place(char32_t character, int first, int end) const;
  other_character latin_letter_at(int cell) const;
  bool has_japanese_or_garbage() const;

  const chip_core& core_;
  const ram& text_;
};

}  // namespace lcdvp::detail
