// Finds the rows that are missing from a file which has one for each sample.
#pragma once

#include <lcdvp/units.hpp>

namespace lcdvp::platform {

class row_spacing {
 public:
  /// Takes the time since the last row, and whether the two have the same levels. Rows that only
  /// list changes may pause for any time, but they never repeat.
  bool is_gap(picoseconds step, bool repeats) {
    constexpr int enough_rows = 16;
    // An oscilloscope prints its times with few digits.
    if (std::chrono::abs(step - period_) * 3 < period_) {
      ++even_rows_;
      repeats_ += repeats ? 1 : 0;
      return false;
    }
    const bool has_each_sample = even_rows_ >= enough_rows && 2 * repeats_ > even_rows_;
    if (has_each_sample && step * 2 > period_ * 5) return true;
    *this = {};
    period_ = step;
    return false;
  }

 private:
  picoseconds period_{};
  std::int64_t even_rows_ = 0;
  std::int64_t repeats_ = 0;
};

}  // namespace lcdvp::platform
