#include "models/panel/dc_meter.hpp"

#include <algorithm>
#include <cmath>

#include "models/panel/wide_vectors.hpp"

namespace lcdvp::detail {

void dc_meter::resize(int com_pins, int seg_pins) {
  com_pins_ = com_pins;
  sums_.resize(com_pins + seg_pins);
  history_.resize(sums_.size() * kept_frames);
  restart();
}

void dc_meter::restart() {
  std::fill(sums_.begin(), sums_.end(), 0);
  common_sum_ = seconds_ = 0;
  frames_ = 0;
}

LCDVP_WIDE_VECTORS void dc_meter::add(const line_state& line, float seconds) {
  seconds_ += seconds;
  common_sum_ += seconds * line.common;
  for (const auto [com, level] : line.differing) sums_[com] += seconds * (level - line.common);
  float* const segs = &sums_[com_pins_];
  const float *const volts = line.seg_volts.data(), *const wired = line.seg_wired.data();
  // An open pin has 0 / 0, so its mean is NaN. A branch would keep the loop from being vectorised.
  for (int seg = 0; seg < line.seg_pins; ++seg) segs[seg] += seconds * volts[seg] / wired[seg];
}

void dc_meter::end_frame() {
  float* const means = &history_[frames_++ % kept_frames * sums_.size()];
  for (int pin = 0; pin < static_cast<int>(sums_.size()); ++pin) {
    means[pin] = static_cast<float>((sums_[pin] + (pin < com_pins_ ? common_sum_ : 0)) / seconds_);
    sums_[pin] = 0;
  }
  common_sum_ = seconds_ = 0;
}

bool dc_meter::are_alike(int age, int other_age) const {
  constexpr float tolerance = 2e-3F;  // volts
  return std::equal(frame(age), frame(age) + sums_.size(), frame(other_age),
                    [](float a, float b) { return !(std::abs(a - b) > tolerance); });
}

// A short run of like frames may be a part of a longer period, so the one that holds furthest back
// counts. Until any has come round twice, one that has just begun again will do.
int dc_meter::period_of(int kept) const {
  constexpr int shortest_run = 6;
  int whole = 0, begun = 0;
  int explained = 0;  // How many of the latest frames `whole` holds for.
  for (int period = 1; period < kept && explained < kept; ++period) {
    if (period <= explained && !are_alike(explained - period, explained)) continue;
    int run = 0;
    while (run + period < kept && are_alike(run, run + period)) ++run;
    const bool to_the_start = run + period == kept;
    if (run >= period && (run >= shortest_run || to_the_start) && run + period > explained) {
      whole = period;
      explained = run + period;
    }
    if (begun == 0 && to_the_start && run >= shortest_run) begun = period;
  }
  return whole != 0 ? whole : begun != 0 ? begun : kept & ~1;
}

void dc_meter::measure(exposure& seen) const {
  const auto kept = static_cast<int>(std::min<std::uint64_t>(frames_, kept_frames));
  if (kept < 2) return;
  const int period = period_of(kept);
  std::vector<float> means(sums_.size());
  for (int age = 0; age < period; ++age) {
    for (std::size_t pin = 0; pin < means.size(); ++pin) means[pin] += frame(age)[pin] / period;
  }
  seen.com_mean.assign(means.begin(), means.begin() + com_pins_);
  seen.seg_mean.assign(means.begin() + com_pins_, means.end());
}

}  // namespace lcdvp::detail
