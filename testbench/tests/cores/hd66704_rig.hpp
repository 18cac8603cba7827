#pragma once

#include <gmock/gmock.h>

#include "rig.hpp"

namespace lcdvp::test {

using testing::ElementsAre;
using testing::IsEmpty;

class hd66704_rig : public rig {
 public:
  /// Sends nothing to the chip.
  explicit hd66704_rig(const board& module = boards::hd66704_16x2()) : rig{module} {}

  static board on(bus_kind bus) {
    board module = boards::hd66704_16x2();
    module.bus = bus;
    return module;
  }

  void instruction(unsigned word) { cmd({static_cast<std::uint16_t>(word)}); }
  /// Turns the booster and the display on, with SB = 1 and a contrast that suits the glass.
  void start(unsigned nl = 0b101) {
    instruction(0x38 | nl);
    contrast(0x12);
    cmd({0x0C, 0x23, 0x34});
  }
  void contrast(unsigned ct) {
    instruction(0x10 | ct >> 3);
    instruction(0x18 | (ct & 7));
  }
  void boost_and_bias(unsigned bt, unsigned bs) {
    instruction(0x14);
    instruction(0x18 | bt << 2 | bs);
  }
  void address(unsigned ad, bool cgram = false) {
    instruction((cgram ? 0xA0 : 0x80) | ad >> 6);
    instruction(0xC0 | (ad & 0x3F));
  }
  void write_at(unsigned ad, const words& values) {
    address(ad);
    data(values);
  }
  /// Defines character 0 as `flag`, and character 1 as all dark.
  void define_characters() {
    address(0, true);
    data({0x1C, 0x18, 0x10, 0x10, 0x10, 0x10, 0x11, 0x00});
    data(words(8, 0xFF));
    address(0);
  }
  /// A frame is 360 clocks of 32 kHz, except at 1/11 duty.
  void wait_frames(int count) { wait(count * 11250us); }

  std::string com(int number, std::size_t seg = 0, std::size_t count = std::string::npos) {
    return dots("COM" + std::to_string(number), seg, count);
  }
  /// Returns five dots from `seg` on, for each of eight COM pins from `first_com` on.
  strings cell(int first_com, std::size_t seg = 0) {
    strings rows;
    for (int row = 0; row < 8; ++row) rows.push_back(com(first_com + row, seg, 5));
    return rows;
  }
  /// The index counts the bytes of DDRAM without the gaps.
  int ddram(int index) { return peek_ram(index).value_or(0); }

  static inline const strings flag{"###..", "##...", "#....", "#....",
                                   "#....", "#....", "#...#", "....."};
  static inline const strings dark = strings(8, "#####");
  static inline const strings light = strings(8, ".....");
};

}  // namespace lcdvp::test
