#pragma once

#include <cstdint>

#include <lcdvp/units.hpp>

#include "tlm_sockets/state_list.hpp"

namespace lcdvp::detail {

/// A length of time in oscillator periods. Some datasheet times are half periods.
struct clocks {
  double count = 0;
};

constexpr clocks operator""_clocks(unsigned long long count) {
  return {static_cast<double>(count)};
}
constexpr clocks operator""_clocks(long double count) { return {static_cast<double>(count)}; }

class oscillator {
 public:
  /// From `now` on it runs at `frequency`, or stands still.
  void retune(picoseconds now, hertz frequency, bool running);

  hertz frequency() const { return frequency_; }
  bool running() const { return running_; }

  /// Returns the whole periods since power-on.
  std::int64_t count_at(picoseconds now) const;
  /// Returns when the count reaches `count`, or `never` while the oscillator stands still.
  picoseconds time_of(std::int64_t count) const;
  picoseconds duration(clocks length) const {
    return picoseconds{static_cast<std::int64_t>(length.count * period_)};
  }

  /// The frequency is not listed, since it follows from the chip's inputs.
  void list_state(state_list& list, hertz frequency);

 private:
  void set_frequency(hertz frequency);

  hertz frequency_;
  bool running_ = false;
  std::int64_t millihertz_ = 1;
  double period_ = 0;  ///< In picoseconds.
  picoseconds base_time_{};
  std::int64_t base_count_ = 0;
};

}  // namespace lcdvp::detail
