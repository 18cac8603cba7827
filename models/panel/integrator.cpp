#include "models/panel/integrator.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/panel/exposure.hpp"
#include "models/panel/wide_vectors.hpp"

namespace lcdvp::detail {
namespace {

// A scan keeps its idle rows and its columns apart, even in a line that selects no row.
bool is_at_rest(const line_state& line) {
  if (line.selected.any()) return false;
  const auto differs = [&](float level) { return std::abs(level - line.common) > 1e-4F; };
  for (int seg = 0; seg < line.seg_pins; ++seg) {
    if (line.seg_wired[seg] != 0 && differs(line.seg_volts[seg])) return false;
  }
  return std::none_of(line.differing.begin(), line.differing.end(),
                      [&](const line_state::row& row) { return differs(row.level); });
}

}  // namespace

void line_integrator::frame_sums::clear() {
  std::fill(columns.begin(), columns.end(), 0);
  std::fill(corrections.begin(), corrections.end(), 0);
  std::fill(dots.begin(), dots.end(), pin_set{});
  scanned = {};
  length = {};
}

void line_integrator::hold_line(picoseconds left) {
  if (line_.com_pins != com_pins_ || line_.seg_pins != seg_pins_) resize();
  if (com_pins_ == 0 || seg_pins_ == 0) return;
  if (line_.selected != selected_ || line_.first_line != in_first_line_) begin_line();
  resting_ = is_at_rest(line_);
  if (resting_) {
    rested_ = true;
    if (window_used_ >= window) window_used_ = {};
  }

  for (int windows = 0; left.count() > 0; ++windows) {
    const picoseconds length = std::min(left, patience() - window_used_);
    integrate(length);
    left -= length;
    window_used_ += length;
    if (window_used_ == patience()) end_window();
    if (windows < 4 || left < window) continue;
    // The rest of a long rest only repeats the last window.
    const picoseconds skipped = left - left % window;
    response_.follow(last_.columns, last_.corrections, last_.length, skipped);
    left -= skipped;
  }
}

picoseconds line_integrator::patience() const {
  return stopped_ || resting_ ? window
                              : std::max({window, 2 * longest_line_, 2 * longest_line_before_});
}

exposure line_integrator::measured() const {
  exposure seen = unexposed(com_pins_, seg_pins_);
  if (last_.length.count() == 0) return seen;
  seen.dots = last_.dots;
  seen.scanned = last_.scanned;
  seen.lagged_square = response_.squares();
  dc_.measure(seen);
  if (last_recurred_) seen.frame_rate = {1 / in_seconds(last_.length)};
  const auto per_second = static_cast<float>(1 / in_seconds(last_.length + before_last_.length));
  for (int com = 0; com < com_pins_; ++com) {
    for (int seg = 0; seg < seg_pins_; ++seg) {
      const int dot = com * seg_pins_ + seg;
      const float sum = (last_.columns[seg] + last_.corrections[dot]) +
                        (before_last_.columns[seg] + before_last_.corrections[dot]);
      seen.mean_square[dot] = std::max(0.0F, sum * per_second);
    }
  }
  return seen;
}

void line_integrator::resize() {
  com_pins_ = line_.com_pins;
  seg_pins_ = line_.seg_pins;
  const exposure blank = unexposed(com_pins_, seg_pins_);
  current_ = {std::vector<float>(seg_pins_), blank.mean_square, blank.dots, {}, {}};
  last_ = current_;
  before_last_ = current_;
  response_.resize(blank.mean_square.size());
  dc_.resize(com_pins_, seg_pins_);
  selected_ = {};
  window_used_ = {};
  stopped_ = true;
}

void line_integrator::begin_line() {
  selected_ = line_.selected;
  const bool marker = !std::exchange(in_first_line_, line_.first_line) && line_.first_line;
  if (!marker && !selected_.any()) return;
  if (marker && !std::exchange(marked_, true)) whole_ = false;
  if (stopped_ || (marker && !whole_)) {
    drop_frame();
    whole_ = marker;
  } else if (marked_ ? marker : selected_.intersects(current_.scanned)) {
    publish(true);
    longest_line_before_ = std::exchange(longest_line_, {});
  }
  const picoseconds length = time_ - std::exchange(line_began_, time_);
  if (!std::exchange(rested_, false) && length <= slowest_line)
    longest_line_ = std::max(longest_line_, length);
  stopped_ = false;
  window_used_ = {};
}

void line_integrator::end_window() {
  if (stopped_) {
    publish(false);
  } else {
    drop_frame();  // The scan broke off, so this is not a whole frame.
  }
  stopped_ = true;
  window_used_ = {};
}

void line_integrator::drop_frame() {
  response_.follow(current_.columns, current_.corrections, current_.length, current_.length);
  current_.clear();
  dc_.restart();
}

void line_integrator::publish(bool recurred) {
  response_.follow(current_.columns, current_.corrections, current_.length, current_.length);
  dc_.end_frame();
  std::swap(before_last_, last_);
  std::swap(last_, current_);
  current_.clear();
  if (recurred != last_recurred_) before_last_.clear();
  last_recurred_ = recurred;
}

LCDVP_WIDE_VECTORS void line_integrator::integrate(picoseconds length) {
  const auto seconds = static_cast<float>(in_seconds(length));
  const int segs = seg_pins_;
  const float common = line_.common;
  const float* const volts = line_.seg_volts.data();
  const float* const wired = line_.seg_wired.data();
  current_.length += length;
  current_.scanned |= selected_;
  dc_.add(line_, seconds);

  float* const columns = current_.columns.data();
  for (int seg = 0; seg < segs; ++seg) {
    columns[seg] += seconds * wired[seg] * (common - volts[seg]) * (common - volts[seg]);
  }
  for (const auto [com, level] : line_.differing) {
    if (selected_[com]) current_.dots[com] = line_.segs_on;
    float* const row = &current_.corrections[com * segs];
    if (std::isnan(level)) {
      for (int seg = 0; seg < segs; ++seg) {
        row[seg] -= seconds * wired[seg] * (common - volts[seg]) * (common - volts[seg]);
      }
      continue;
    }
    // (level - seg)² - (common - seg)², factorised.
    const float weight = seconds * (level - common);
    for (int seg = 0; seg < segs; ++seg) {
      row[seg] += weight * wired[seg] * (level + common - 2 * volts[seg]);
    }
  }
}

}  // namespace lcdvp::detail
