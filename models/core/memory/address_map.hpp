// Addresses in equal runs with gaps between them, such as 00-27 and 40-67.
#pragma once

#include <string>

#include "tlm_sockets/seldom.hpp"
#include "tlm_sockets/wording.hpp"

namespace lcdvp::detail {

struct address_map {
  int runs = 1;
  int length = 0;      ///< Addresses in each run.
  int run_shift = 16;  ///< Run n starts at n << run_shift.

  constexpr int size() const { return runs * length; }
  constexpr int run_of(int address) const { return address >> run_shift; }
  constexpr int place_of(int address) const { return address & ((1 << run_shift) - 1); }
  constexpr int address(int run, int place) const { return (run << run_shift) + place; }
  constexpr bool holds(int address) const {
    return run_of(address) < runs && place_of(address) < length;
  }
  /// Returns where an address that the map holds lies in a RAM without gaps.
  constexpr int index(int address) const { return run_of(address) * length + place_of(address); }

  /// Returns the next address of the map, up or down. It skips the gaps and wraps at the ends.
  constexpr int step(int from, bool up) const {
    const int run = run_of(from);
    const int place = place_of(from);
    if (seldom(run >= runs)) return up ? 0 : address(runs - 1, length - 1);
    if (seldom(!up)) {
      if (place > length) return address(run, length - 1);
      return place > 0 ? from - 1 : address(run > 0 ? run - 1 : runs - 1, length - 1);
    }
    return seldom(place + 1 >= length) ? address(run + 1 < runs ? run + 1 : 0, 0) : from + 1;
  }

  /// Returns text like "00-27, 40-67".
  std::string ranges() const {
    const int digits = address(runs - 1, length - 1) > 0xFF ? 3 : 2;
    std::string text;
    for (int run = 0; run < runs; ++run) {
      text += concat(run == 0 ? "" : ", ", hex(address(run, 0), digits), '-',
                     hex(address(run, length - 1), digits));
    }
    return text;
  }
};

constexpr address_map flat_map(int size) { return {1, size}; }

/// Returns the usual map of 80 character codes as 1, 2 or 4 lines.
constexpr address_map character_map(int lines) { return {lines, 80 / lines, 7 - lines / 2}; }

}  // namespace lcdvp::detail
