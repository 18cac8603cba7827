// The `frame` level through faulty wires: one period of the drive, summed line by line.
#include <cmath>

#include "models/core/polarities.hpp"
#include "models/panel/exposure.hpp"
#include "models/panel/wire_faults.hpp"

namespace lcdvp::detail {
namespace {

/// A dot's sum of V² is its column's, as if its row were always idle, plus its own correction.
class period_sums {
 public:
  period_sums(int coms, int segs)
      : columns_(segs),
        corrections_(static_cast<std::size_t>(coms) * segs),
        com_(coms),
        seg_(segs) {}

  void add(const pin_volts& pins, const line_state& line) {
    ++phases_;
    for (int com = 0; com < line.com_pins; ++com) com_[com] += pins.com[com];
    for (int seg = 0; seg < line.seg_pins; ++seg) {
      seg_[seg] += pins.seg[seg];
      const auto square = [&](double row) {
        const double across = row - pins.seg[seg];
        return std::isnan(across) ? 0 : across * across;
      };
      columns_[seg] += square(line.common);
      for (const auto [com, level] : line.differing)
        corrections_[com * line.seg_pins + seg] += square(level) - square(line.common);
    }
  }

  void give_means(exposure& seen) const {
    for (std::size_t dot = 0; dot < corrections_.size(); ++dot) {
      const double sum = columns_[dot % columns_.size()] + corrections_[dot];
      seen.mean_square[dot] = static_cast<float>(std::max(0.0, sum / phases_));
    }
    for (const double sum : com_) seen.com_mean.push_back(static_cast<float>(sum / phases_));
    for (const double sum : seg_) seen.seg_mean.push_back(static_cast<float>(sum / phases_));
  }

 private:
  std::vector<double> columns_, corrections_, com_, seg_;
  int phases_ = 0;
};

pin_set row_of(const dot_matrix& frame, const pin_set& selected) {
  for (std::size_t com = 0; com < frame.size(); ++com) {
    if (selected[static_cast<int>(com)]) return frame[com];
  }
  return {};
}

}  // namespace

exposure expose(const drive_pattern& pattern, const std::vector<pin_set>& lines,
                const wire_faults& faults) {
  exposure seen = unexposed(pattern.com_pins, pattern.seg_pins);
  if (lines.empty() || pattern.frames.empty()) return seen;
  seen.frame_rate = {1 / in_seconds(pattern.frame_period)};

  period_sums sums{pattern.com_pins, pattern.seg_pins};
  const auto coms = static_cast<std::uint16_t>(pattern.com_pins);
  const auto segs = static_cast<std::uint16_t>(pattern.seg_pins);
  wire_levels levels{{{}}, {{}}, pattern.rails};
  pin_volts pins;
  line_state line;
  // The last frame of the period is also the one that has just ended, so its dots stay.
  for (const dot_matrix& frame : pattern.frames) {
    for (const pin_set& selected : lines) {
      for (const polarity_rails& rails : polarities) {
        levels.com[0] = {selected, coms, rails.com_selected, rails.com_idle};
        levels.seg[0] = {row_of(frame, selected), segs, rails.seg_on, rails.seg_off};
        faults.pass(levels, pins);
        line.read(pins);
        sums.add(pins, line);
        seen.scanned |= line.selected;
        for (const line_state::row& row : line.differing) {
          if (line.selected[row.com]) seen.dots[row.com] = line.segs_on;
        }
      }
    }
  }
  sums.give_means(seen);
  if (pattern.com_means.empty()) return seen;
  pins.com = pattern.com_means;
  pins.seg = pattern.seg_means;
  faults.act_on(pins);
  seen.com_mean = pins.com;
  seen.seg_mean = pins.seg;
  return seen;
}

}  // namespace lcdvp::detail
