// How likely firmware is to send a word to a character display: an HD44780U (Table 6), or a chip
// with its instructions.
#pragma once

#include <cstdint>
#include <vector>

namespace lcdvp::platform {

enum oddness_of { usual = 0, less_usual = 1, rare = 3, senseless = 8 };

int instruction_oddness(unsigned word);

/// Tells texts apart that are equally odd: the sum grows with each letter or pair that is uncommon.
int rarity_of(const std::vector<std::uint8_t>& text);

/// Judges text by its letters, and by how they follow each other.
class text_sense {
 public:
  /// Returns the oddness that the character adds.
  int take(unsigned code);
  /// Another text begins.
  void part() { last_ = consonants_ = 0; }

 private:
  unsigned last_ = 0;
  unsigned consonants_ = 0;
};

}  // namespace lcdvp::platform
