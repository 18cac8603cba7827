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
  std::uint16_t defined_bits = 0;  ///< of a read: those that every part would give alike
};

}  // namespace lcdvp
