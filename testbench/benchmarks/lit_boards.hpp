// Each chip has a stock board here, and the words that light it.
#pragma once

#include <cstdint>
#include <random>
#include <vector>

#include <lcdvp/board.hpp>

namespace lcdvp::benchmarks {

struct bus_word {
  bool rs;
  std::uint16_t value;
};

/// After `start`, the display is on with a blinking cursor, and data go to its RAM from the first
/// address on, round and round.
struct lit_board {
  board module;
  std::vector<bus_word> start;
  int ram_words = 80;
  range<std::uint16_t> codes{'A', 'Z'};  ///< Data that break no rule.

  void cmd(std::initializer_list<std::uint16_t> values) {
    for (const std::uint16_t value : values) start.push_back({false, value});
  }
  void data(const std::vector<std::uint16_t>& values) {
    for (const std::uint16_t value : values) start.push_back({true, value});
  }
  void reg(std::uint16_t index, std::uint16_t value) {
    cmd({index});
    data({value});
  }
  std::vector<std::uint16_t> noise(int count) const {
    std::mt19937 random{1};
    std::vector<std::uint16_t> words(count);
    for (auto& word : words) word = codes.min + random() % (codes.max - codes.min + 1);
    return words;
  }
};

inline lit_board lit_hd44780() {
  lit_board lit{boards::hd44780_16x2(), {}};
  lit.cmd({0x38, 0x0F});
  return lit;
}

inline lit_board lit_hd66704() {
  lit_board lit{boards::hd66704_16x2(), {}};
  lit.module.bus = bus_kind::m68_4;
  lit.cmd({0x14, 0x18, 0x12, 0x1A, 0x0C, 0x23, 0x29, 0x34});
  return lit;
}

inline lit_board lit_hd66712() {
  lit_board lit{boards::hd66712_16x2(), {}};
  lit.cmd({0x38, 0x0F});
  return lit;
}

inline lit_board lit_hd66726() {
  lit_board lit{boards::hd66726_16x5(), {}};
  lit.module.bus = bus_kind::m68_8;
  lit.cmd({0x3D, 0x16, 0x19, 0x12, 0x18, 0x0C, 0xB0, 0xC0});
  lit.data(std::vector<std::uint16_t>(96));  // SEGRAM
  lit.cmd({0x80, 0xC0, 0x29, 0x34});
  return lit;
}

inline lit_board lit_hd66730() {
  lit_board lit{boards::hd66730_10x4(), {}, 80, {0x80 | 'A', 0x80 | 'Z'}};
  lit.reg(1, 0x7D);
  lit.reg(4, 0x13);
  lit.reg(2, 0x05);
  lit.reg(8, 0x00);
  lit.reg(3, 0x02);
  lit.cmd({9});
  return lit;
}

/// Shows noise in all four greys.
inline lit_board lit_hd66751s() {
  lit_board lit{boards::hd66751_128x128(), {}, 2048, {0, 0xFFFF}};
  lit.reg(0x02, 0x004A);
  lit.reg(0x03, 0x0204);
  lit.reg(0x04, 0x0020);
  lit.cmd({0x12});
  lit.data(lit.noise(lit.ram_words));
  lit.reg(0x08, 0x0004);
  lit.reg(0x07, 0x0001);
  lit.cmd({0x12});
  return lit;
}

inline std::vector<lit_board> lit_boards() {
  return {lit_hd44780(), lit_hd66704(), lit_hd66712(),
          lit_hd66726(), lit_hd66730(), lit_hd66751s()};
}

}  // namespace lcdvp::benchmarks
