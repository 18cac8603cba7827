#pragma once

#include <cstdint>
#include <map>
#include <string>

#include <lcdvp/units.hpp>

namespace lcdvp {

struct access {
  picoseconds time{};
  bool write = false;
  bool rs = false;
  std::uint16_t word = 0;
  bool lost = false;  ///< The chip did not accept the word.
  std::string meaning;
  /// The bits of a read that every part would give alike. For the library's own use.
  std::uint16_t defined_bits = 0;

  /// Like "function set" or "RAM write". Empty if the word is no instruction.
  std::string instruction{};
  /// The fields have the datasheet's names. A RAM access has "address" and "data".
  std::map<std::string, int> fields{};
  bool late = false;  ///< The timestamp was from the past, so no timing rule was checked.
  int chip = 0;       ///< On a board with two chips, 1 for the second.
  /// The character whose code ends with this word, or 0. For the library's own use.
  char32_t character = 0;
  bool ends_pair = false;  ///< That code begins in the word before. For the library's own use.
};

}  // namespace lcdvp
