// Measures the mean voltage of each pin over the period with which the drive repeats.
#pragma once

#include <vector>

#include <lcdvp/picture.hpp>

#include "models/panel/line_state.hpp"

namespace lcdvp::detail {

class dc_meter {
 public:
  void resize(int com_pins, int seg_pins);
  /// Forgets all frames, and the one under way.
  void restart();
  void add(const line_state& line, float seconds);
  void end_frame();

  /// Sets `com_mean` and `seg_mean`.
  void measure(exposure& seen) const;

 private:
  /// More than the longest period of any chip: that of a C-pattern together with greys.
  static constexpr int kept_frames = 400;

  /// Returns each pin's mean in the frame `age` before the last, COM pins first.
  const float* frame(int age) const {
    return &history_[(frames_ - 1 - age) % kept_frames * sums_.size()];
  }
  bool are_alike(int age, int other_age) const;
  int period_of(int kept) const;

  int com_pins_ = 0;
  std::vector<float> sums_;  ///< Sums of V dt. A COM pin counts from the common level.
  double common_sum_ = 0;
  double seconds_ = 0;
  std::vector<float> history_;
  std::uint64_t frames_ = 0;
};

}  // namespace lcdvp::detail
