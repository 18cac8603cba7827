#pragma once

#include <gmock/gmock.h>

#include "rig.hpp"

namespace lcdvp::test {

using testing::ElementsAre;
using testing::IsEmpty;

/// Returns the board without its icons, which would show unwritten SEGRAM.
inline board text_only(board module = boards::hd66712_24x2(), bus_kind bus = bus_kind::m68_8) {
  module.glass.icons.clear();
  module.bus = bus;
  return module;
}

inline board on_bus(bus_kind bus) { return text_only(boards::hd66712_24x2(), bus); }

/// Only the first line, since at 1/17 duty COM17 puts SEGRAM on the second.
inline board one_line(bus_kind bus = bus_kind::m68_8) {
  board module = on_bus(bus);
  module.glass.areas.resize(2);
  return module;
}

/// Returns `count` periods of the typical clock.
constexpr picoseconds typical_clocks(double count) {
  return picoseconds{static_cast<std::int64_t>(count * 1e12 / 270e3)};
}

class hd66712_rig : public rig {
 public:
  /// Sends nothing to the chip.
  explicit hd66712_rig(const board& module = text_only()) : rig{module} {}

  /// On the 4-bit bus, this sends the nibble that ends 8-bit mode (Table 18).
  void choose_width() {
    if (four_bit()) strobe(false, 0x2);
  }
  /// Sends a function set with the bus's DL, and the given N, RE, BE and LP bits.
  void function_set(unsigned low_bits) {
    cmd({static_cast<std::uint16_t>((four_bit() ? 0x20 : 0x30) | low_bits)});
  }
  /// Sets two lines, and turns the display on without a cursor.
  void start() {
    choose_width();
    function_set(0x8);
    cmd({0x0C});
  }
  /// Sends instructions with RE = 1, in 2-line mode.
  void extended(const words& values) {
    function_set(0xC);
    cmd(values);
    function_set(0x8);
  }

  /// Returns the dots from `seg` on, for each of eight COM pins from `com` on.
  strings cell(int com, std::size_t seg, std::size_t width = 5) {
    strings rows;
    for (int row = 0; row < 8; ++row) {
      rows.push_back(dots("COM" + std::to_string(com + row), seg, width));
    }
    return rows;
  }

 private:
  bool four_bit() { return chip().bus().kind == bus_kind::m68_4; }
};

/// A test of this fixture runs on each of the three buses.
class on_each_bus : public testing::TestWithParam<bus_kind> {
 public:
  static auto buses() {
    return testing::Values(bus_kind::m68_8, bus_kind::m68_4, bus_kind::serial);
  }
  static std::string name(const testing::TestParamInfo<bus_kind>& info) {
    if (info.param == bus_kind::serial) return "serial";
    return info.param == bus_kind::m68_8 ? "eight_bit" : "four_bit";
  }
};

}  // namespace lcdvp::test
