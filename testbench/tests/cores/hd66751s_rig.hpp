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

/// The register numbers are those of Table 16.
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

/// Sets 1/11 bias and six-times boost in power control, and turns the amplifiers on.
inline constexpr int powered = 0x0204;
inline constexpr int slp = 2;
inline constexpr int stb = 1;

inline board on_bus(bus_kind bus) {
  board module = boards::hd66751_128x128();
  module.bus = bus;
  return module;
}

class hd66751s_rig : public rig {
 public:
  /// Sends nothing to the chip.
  explicit hd66751s_rig(const board& module = boards::hd66751_128x128()) : rig{module} {}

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
  /// Sets a supply that suits the glass, blanks the RAM and turns the display on.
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
  /// Returns the number that `number_rows` put on each COM pin, or 0. COM1 has the index 1.
  std::vector<int> rows_shown() {
    const drive_pattern drive = pattern();
    std::vector<int> rows{0};
    for (const pin_set& lit : drive.frames.at(0)) {
      rows.push_back(static_cast<int>(lit.words[0] & 0xFF));
    }
    return rows;
  }
  /// Returns a digit for each dot from SEG1 on. The dot is lit for that many sixths of the time.
  std::string greys(int com, int count) {
    const drive_pattern drive = pattern();
    std::string sixths;
    for (int seg = 0; seg < count; ++seg) {
      const auto lit = std::count_if(drive.frames.begin(), drive.frames.end(),
                                     [&](const dot_matrix& frame) { return frame[com - 1][seg]; });
      const auto [whole, rest] = std::div(6 * lit, static_cast<long>(drive.frames.size()));
      sixths += rest == 0 ? static_cast<char>('0' + whole) : '?';
    }
    return sixths;
  }
  void wait_frames(int count) { wait(core().frame_period() * count); }
};

/// Calls `start` as it is built.
struct started_rig : hd66751s_rig {
  explicit started_rig(const board& module = boards::hd66751_128x128()) : hd66751s_rig{module} {
    start();
  }
};

}  // namespace lcdvp::test::hd66751s
