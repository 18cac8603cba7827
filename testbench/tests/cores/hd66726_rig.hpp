#pragma once

#include <gmock/gmock.h>

#include "rig.hpp"

namespace lcdvp::test::hd66726 {

using testing::ElementsAre;
using testing::IsEmpty;

inline constexpr bus_kind every_bus[] = {bus_kind::serial, bus_kind::m68_8, bus_kind::m68_4,
                                         bus_kind::i80_8, bus_kind::i80_4};
inline constexpr picoseconds one_clock = 20us;

/// The values are those of the RM field (Table 25).
enum memory { ddram, cgram_2, cgram_1, segram };

inline board on_bus(bus_kind bus) {
  board module = boards::hd66726_16x5();
  module.bus = bus;
  return module;
}

inline std::string com(int number) { return "COM" + std::to_string(number); }

class hd66726_rig : public rig {
 public:
  /// Sends nothing to the chip.
  explicit hd66726_rig(const board& module = boards::hd66726_16x5()) : rig{module} {}

  void op(int code) { cmd({static_cast<std::uint16_t>(code)}); }
  void seek(memory ram, int address) {
    op(0x80 | ram << 4 | address >> 6);
    op(0xC0 | (address & 0x3F));
  }
  void put(memory ram, int address, const words& values) {
    seek(ram, address);
    data(values);
  }
  /// Reads RAM, and drops the bus's dummy words.
  words get(memory ram, int address, int count = 1) {
    seek(ram, address);
    const int dummies = chip().bus().kind == bus_kind::serial ? 2 : 1;
    const words all = read(dummies + count);
    return {all.begin() + dummies, all.end()};
  }
  /// Writes one of CGRAM's five 96-byte strips, which count from the top (Table 28).
  void put_strip(int strip, const words& values) {
    put(strip < 4 ? cgram_1 : cgram_2, strip % 4 * 0x100, values);
  }

  void set_drive(int bt, int bs, int ct) {
    for (const int code : {0x14 | bt, 0x18 | bs, 0x10 | ct >> 3, 0x18 | (ct & 7)}) op(code);
  }
  /// Sets five lines and the glass's supply, blanks the RAM and turns the display on.
  void start() {
    op(0x3D);
    set_drive(2, 1, 0x10);
    op(0x0C);
    for (int strip = 0; strip < 5; ++strip) put_strip(strip, words(96));
    put(segram, 0, words(96));
    cmd({0x02, 0x34});
  }
  /// Starts line n with the digit n.
  void number_lines() {
    for (std::uint16_t line = 0; line < 5; ++line) {
      put(ddram, 16 * line, {static_cast<std::uint16_t>('1' + line)});
    }
  }

  /// Returns the dots of one SEG pin, from COM1 to COM40.
  std::string column(int seg) {
    const drive_pattern drive = pattern();
    std::string lit;
    for (int pin = 0; pin < 40; ++pin) lit += drive.frames.at(0)[pin][seg] ? '#' : '.';
    return lit;
  }
  /// Returns the eight rows of a character, each with `width` dots from `seg` on.
  strings cell(int line, int seg, int width = 6) {
    strings rows;
    for (int row = 1; row <= 8; ++row) rows.push_back(dots(com(8 * line + row), seg, width));
    return rows;
  }
  void wait_frames(int count) { wait(pattern().frame_period * count); }

  void hold(const key_rows& keys) {
    chip().change_input(now(),
                        [&](detail::chip_core& target) { target.keys()->set_keys(now(), keys); });
  }
  const detail::key_scan& key_scan() { return *core().keys(); }
};

/// Calls `start` as it is built.
struct started_rig : hd66726_rig {
  explicit started_rig(const board& module = boards::hd66726_16x5()) : hd66726_rig{module} {
    start();
  }
};

}  // namespace lcdvp::test::hd66726
