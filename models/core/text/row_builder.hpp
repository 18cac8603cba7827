#pragma once

#include <algorithm>
#include <cstdint>

#include <lcdvp/drive.hpp>

namespace lcdvp::detail {

/// Returns the low `width` bits of `value` in the opposite order; `width` is at most 16.
constexpr unsigned reversed_bits(unsigned value, int width) {
  value = (value & 0x5555) << 1 | (value >> 1 & 0x5555);
  value = (value & 0x3333) << 2 | (value >> 2 & 0x3333);
  value = (value & 0x0F0F) << 4 | (value >> 4 & 0x0F0F);
  value = (value & 0x00FF) << 8 | (value >> 8 & 0x00FF);
  return value >> (16 - width);
}

/// Returns the first `pins` pins in the opposite order; `pins` is a multiple of 16.
inline pin_set mirrored(const pin_set& row, int pins) {
  pin_set result;
  for (int from = 0; from < pins; from += 16) {
    const int to = pins - 16 - from;
    const std::uint64_t part = reversed_bits(row.words[from / 64] >> from % 64 & 0xFFFF, 16);
    result.words[to / 64] |= part << to % 64;
  }
  return result;
}

class row_builder {
 public:
  explicit row_builder(int pins) : pins_{pins} {}

  /// The next `dots` dots are left out, as in a dot scroll.
  void skip(int dots) { skipped_ = dots; }

  bool full() const { return next_ >= pins_; }
  const pin_set& row() const { return row_; }

  /// Bit `width` - 1 of `pattern` is its leftmost dot.
  void append(unsigned pattern, int width) {
    const int dropped = std::min(skipped_, width);
    const int kept = std::min(width - dropped, pins_ - next_);
    skipped_ -= dropped;
    if (kept <= 0) return;
    const std::uint64_t dots = reversed_bits(pattern, width) >> dropped & ((1U << kept) - 1);
    const int first = next_;
    next_ += kept;
    const int shift = first % 64;
    row_.words[first / 64] |= dots << shift;
    if (shift > 0 && dots >> (64 - shift) != 0) row_.words[first / 64 + 1] |= dots >> (64 - shift);
  }

 private:
  pin_set row_;
  int pins_;
  int next_ = 0;
  int skipped_ = 0;
};

}  // namespace lcdvp::detail
