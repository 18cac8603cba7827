// What happens to a word on its way into the RAM, and to the address after it (Table 17).
#pragma once

#include <cstdint>

#include "tlm_sockets/state_list.hpp"

namespace lcdvp::detail {

struct bit_operation {
  enum logic_mode { replace, bit_or, bit_and, bit_eor };
  enum address_mode { horizontal, vertical, two_words };
  static constexpr int row_words = 16;
  static constexpr int ram_words = 128 * row_words;

  bool increment = true;
  address_mode am = horizontal;
  logic_mode lg = replace;
  int rt = 0;  ///< Rotation in pixels, towards the upper end.
  std::uint16_t wm = 0;
  bool even_write = false;  ///< The next write is the second of two words.

  /// Returns the bits that the next write leaves alone.
  std::uint16_t mask() const { return even_write ? ~wm : wm; }

  std::uint16_t combine(std::uint16_t data, std::uint16_t latch) const {
    const int rotation = 2 * rt;
    const auto turned = static_cast<std::uint16_t>(data << rotation | data >> (16 - rotation));
    if (lg == replace) return turned;
    return lg == bit_or ? turned | latch : lg == bit_and ? turned & latch : turned ^ latch;
  }

  /// Returns the bits that a write of `data` would take from the latch.
  std::uint16_t from_latch(std::uint16_t data) const {
    return (combine(data, 0x0000) ^ combine(data, 0xFFFF)) & ~mask();
  }

  /// Returns the address after a write to `address`.
  unsigned step(unsigned address) {
    const unsigned sideways = increment ? 1 : ram_words - 1;
    if (am == horizontal) return (address + sideways) % ram_words;
    if (am == two_words) {
      even_write = !even_write;
      if (even_write) return (address + sideways) % ram_words;
      address = (address + ram_words - sideways) % ram_words;
    }
    return address + row_words < ram_words ? address + row_words : (address + sideways) % row_words;
  }

  void list_state(state_list& list) {
    list.add_register("I/D", increment);
    list.add_register("AM", am, two_words);
    list.add_register("LG", lg, bit_eor);
    list.add_register("RT", rt, 7);
    list.add_register("WM", wm, 0xFFFF);
    list.add("even write", even_write);
  }
};

}  // namespace lcdvp::detail
