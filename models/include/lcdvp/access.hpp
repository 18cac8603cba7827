// One whole word on the bus, decoded.
#pragma once

#include <cstdint>
#include <string>

#include <lcdvp/units.hpp>

namespace lcdvp {

struct access {
  picoseconds time{};
  bool write = false;
  bool rs = false;
  std::uint16_t word = 0;
  bool lost = false;  ///< the chip did not accept it
  std::string meaning;
  /// For the library's own use: the bits of a read that every part would give alike.
  std::uint16_t defined_bits = 0;
};

}  // namespace lcdvp
