// Cuts a master's beats down to the wired data lines, and remembers whether that lost data.
#pragma once

#include "tlm_sockets/state_list.hpp"

namespace lcdvp::detail {

struct beat {
  std::uint64_t value = 0;
  unsigned bytes = 0;
  bool in_stream = false;  ///< It is one of several in a transaction.
};

class wide_beats {
 public:
  struct loss {
    access_site site;
    std::uint64_t value = 0;
    unsigned bytes = 0;
  };

  /// Says whether the ones above `lines` are data. In a single beat, they are not if they only
  /// extend its sign, or were sent by the cycle before: drivers often leave the cutting to the bus.
  bool loses_data(const beat& given, int lines) const {
    const std::uint64_t cut_off = given.value >> lines;
    if (given.in_stream) return true;
    const std::uint64_t ones = ~std::uint64_t{} >> (64 - 8 * given.bytes);
    const auto repeats_last = [&](std::uint64_t extension) {
      return cut_off == (last_sent % (1U << lines) | extension);
    };
    const bool is_signed = given.value >> (lines - 1) == ones >> (lines - 1);
    return !is_signed && !repeats_last(0) && !repeats_last(ones >> lines >> lines << lines);
  }

  void list_state(state_list& list) {
    list.add_bits("last sent", last_sent);
    list.add("lost", lost, 0, state_list::highest_count);
    list.add("first", first.site);
    list.add_bits("value", first.value);
    list.add("bytes", first.bytes, 0, 8);
  }

  std::uint16_t last_sent = 0;
  std::uint64_t lost = 0;  ///< How many beats have lost data.
  loss first;
};

}  // namespace lcdvp::detail
