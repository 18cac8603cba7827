// The rig with an HD66751S in it.
#pragma once

#include <gmock/gmock.h>

#include "rig.hpp"

namespace lcdvp::test::hd66751s {

using testing::ElementsAre;
using testing::IsEmpty;

inline constexpr bus_kind every_bus[] = {bus_kind::i80_16, bus_kind::i80_8, bus_kind::m68_16,
                                         bus_kind::m68_8};
inline constexpr int size = 128;
inline constexpr int row_words = 16;
inline constexpr int ram_words = size * row_words;

/// Table 16
enum index {
  oscillation,
  driver_output,
  waveform,
  power,
  contrast,
  entry_mode,
  rotation,
  display_control,
  cursor_control,
  double_height,
  scroll,
  cursor_columns,
  cursor_rows,
  write_mask = 0x10,
  ram_address,
  ram_data,
};

/// Power control: 1/11 bias, six-times boost and the amplifiers on.
inline constexpr int powered = 0x0204;
inline constexpr int slp = 2;
inline constexpr int stb = 1;

inline board on_bus(bus_kind bus) {
  board module = boards::hd66751_128x128();
  module.bus = bus;
  return module;
}

class bench : public rig {
 public:
  /// Sends nothing.
  explicit bench(const board& module = boards::hd66751_128x128()) : rig{module} {}

  void select(int number) { cmd({static_cast<std::uint16_t>(number)}); }
  void reg(int number, int value) {
    select(number);
    data({static_cast<std::uint16_t>(value)});
  }
  void seek(int address) {
    reg(ram_address, address);
    select(ram_data);
  }
  void put(int address, const words& values) {
    seek(address);
    data(values);
  }
  int get(int address) {
    seek(address);
    return read(2)[1];
  }
  /// The supply that suits the glass, blank RAM, and the display on.
  void start() {
    reg(power, powered);
    reg(contrast, 0x20);
    put(0, words(ram_words));
    wait(10ms);
    reg(display_control, 1);
  }

  /// Writes each row's number, from 1, in binary on SEG1 to SEG8.
  void number_rows() {
    for (int row = 1; row <= size; ++row) {
      std::uint16_t word = 0;
      for (int bit = 0; bit < 8; ++bit) word |= (row >> bit & 1) * 3 << 2 * bit;
      put((row - 1) * row_words, {word});
    }
  }
  /// After `number_rows`, the row that each COM pin shows, or 0. The first pin has the index 1.
  std::vector<int> rows_shown() {
    const drive_pattern drive = pattern();
    std::vector<int> rows{0};
    for (const pin_set& lit : drive.frames.at(0)) {
      rows.push_back(static_cast<int>(lit.words[0] & 0xFF));
    }
    return rows;
  }
  /// For each of `count` dots from SEG1 on, a digit: in how many frames out of six it is lit.
  std::string greys(int com, int count) {
    const drive_pattern drive = pattern();
    std::string sixths(count, '0');
    for (std::size_t frame = 0; frame < 6; ++frame) {
      const pin_set& lit = drive.frames.at(frame % drive.frames.size())[com - 1];
      for (int seg = 0; seg < count; ++seg) {
        if (lit[seg]) ++sixths[seg];
      }
    }
    return sixths;
  }
  void wait_frames(int count) { wait(core().frame_period() * count); }
};

/// A chip that has been started.
struct started : bench {
  explicit started(const board& module = boards::hd66751_128x128()) : bench{module} { start(); }
};

}  // namespace lcdvp::test::hd66751s
