#pragma once

namespace lcdvp::detail {

constexpr int bits(unsigned word, int high, int low) {
  return static_cast<int>(word >> low & ((2U << (high - low)) - 1));
}
constexpr bool bit(unsigned word, int which) { return (word >> which & 1) != 0; }

}  // namespace lcdvp::detail
