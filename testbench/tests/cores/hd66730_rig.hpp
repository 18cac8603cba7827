// Drives an HD66731 too.
#pragma once

#include <gmock/gmock.h>

#include "rig.hpp"

namespace lcdvp::test::hd66730 {

using testing::ElementsAre;
using testing::IsEmpty;

inline constexpr picoseconds one_clock = 5us;

/// The values are those of the RM field (Table 11).
enum memory { ddram = 0, cgram = 2, segram = 3 };

/// The board runs at 200 kHz, so that times are round.
inline board wired(board module, bus_kind bus = bus_kind::m68_8) {
  module.bus = bus;
  module.fosc = 200_kHz;
  return module;
}

inline words bytes(std::initializer_list<int> values) { return {values.begin(), values.end()}; }

class hd66730_rig : public rig {
 public:
  /// Sends nothing to the chip.
  explicit hd66730_rig(const board& module = wired(boards::hd66730_6x2()))
      : rig{module},
        ext_{module.chip == "hd66731" || module.common_driver ? 0x30 : 0},
        lines_{ext_ != 0 ? 4 : 2} {}

  void reg(int index, const words& values) {
    cmd(bytes({index}));
    data(values);
  }
  void reg(int index, int value) { reg(index, bytes({value})); }
  /// Sets the RAM and the address, and leaves the index at R9.
  void seek(memory ram, int address) {
    reg(0, 0x04 | ram);
    reg(8, address);
    cmd({9});
  }
  void put(memory ram, int address, const words& values) {
    seek(ram, address);
    data(values);
  }
  void put(int address, std::string_view text) {
    seek(ddram, address);
    print(text);
  }
  words get(memory ram, int address, int count = 1) {
    seek(ram, address);
    return read(count);
  }

  /// The value has the booster on, and the EXT bits that the board needs.
  int function_set(int dt) const { return 0x40 | ext_ | dt << 2; }
  void set_mode(int dt, int nl, int nc) {
    reg(1, function_set(dt));
    reg(4, nc << 4 | nl);
  }
  /// Sets the glass's mode, blanks the RAM, turns the display on and selects DDRAM 00.
  void start() {
    set_mode(lines_ - 1, lines_ - 1, lines_ == 4 ? 1 : 0);
    put(cgram, 0, words(8 * 26));
    put(segram, 0, words(16));
    reg(3, 0x03);
    seek(ddram, 0);
  }
  /// Gives all 13 rows of a user character the same two bytes.
  void define(int character, int left, int right) {
    seek(cgram, character * 0x20);
    for (int row = 0; row < 13; ++row) data(bytes({left, right}));
  }

  /// Returns a row as `dots` does, with the extension drivers' pins too. COMS is 0.
  std::string row(int com, std::size_t first_seg = 0, std::size_t count = std::string::npos) {
    const auto& names = core().wiring().com_pins;
    const auto pin =
        std::find(names.begin(), names.end(), com == 0 ? "COMS" : "COM" + std::to_string(com));
    const drive_pattern drive = pattern();
    const pin_set& lit = drive.frames.at(0).at(pin - names.begin());
    std::string dots;
    for (int seg = 0; seg < drive.seg_pins; ++seg) dots += lit[seg] ? '#' : '.';
    return dots.substr(first_seg, count);
  }
  /// Returns the 13 rows of a cell of the first line.
  strings cell(int seg, int width = 12) {
    strings rows;
    for (int com = 1; com <= 13; ++com) rows.push_back(row(com, seg, width));
    return rows;
  }
  void wait_frames(int count) { wait(pattern().frame_period * count); }
  /// Returns what `look` gives in both phases of the blink, in alphabetical order.
  template <class Look>
  strings both_phases(Look look) {
    strings seen{look()};
    wait_frames(32);
    seen.push_back(look());
    std::sort(seen.begin(), seen.end());
    return seen;
  }

 private:
  int ext_;
  int lines_;
};

/// Calls `start` as it is built.
struct started_rig : hd66730_rig {
  explicit started_rig(const board& module = wired(boards::hd66730_6x2())) : hd66730_rig{module} {
    start();
  }
};

/// A test of this fixture runs on each board, over both buses.
struct on_each_board_and_bus : testing::TestWithParam<int> {
  static board module_of(int run) {
    const board stock[] = {boards::hd66730_6x2(), boards::hd66730_10x4(), boards::hd66731_10x4()};
    return wired(stock[run / 2], run % 2 == 0 ? bus_kind::m68_8 : bus_kind::serial);
  }
  static auto runs() { return testing::Range(0, 6); }
  static std::string name(const testing::TestParamInfo<int>& run) {
    std::string text = module_of(run.param).name + (run.param % 2 == 0 ? "_bus" : "_serial");
    std::replace(text.begin(), text.end(), '-', '_');
    return text;
  }

  const board module = module_of(GetParam());
};

}  // namespace lcdvp::test::hd66730
