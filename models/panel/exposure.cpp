#include "models/panel/exposure.hpp"
#include "models/core/polarities.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <stdexcept>

#include "models/panel/geometry.hpp"
#include "models/panel/summaries.hpp"
#include "tlm_sockets/wording.hpp"

namespace lcdvp {

volts exposure::rms(int com, int seg) const {
  return {std::sqrt(double{detail::square_at(*this, mean_square, com, seg)})};
}

volts exposure::dc(int com, int seg) const {
  const auto mean = [](const std::vector<float>& pins, std::size_t pin) {
    return pin < pins.size() ? pins[pin] : NAN;
  };
  if (com < 0 || com >= com_pins || seg_pins == 0) return {};
  // Each chip's rows cross SEG pins of its own.
  const auto all_segs = static_cast<int>(seg_mean.size());
  const int chip = all_segs == seg_pins ? 0 : com * (all_segs / seg_pins) / com_pins;
  const float difference = mean(com_mean, com) - mean(seg_mean, seg + chip * seg_pins);
  return {std::isnan(difference) ? 0 : difference};
}

volts worst_dc(const glass& sheet, const exposure& seen) {
  double worst = 0;
  detail::for_each_crossing(
      sheet, [&](int com, int seg) { worst = std::max(worst, std::abs(seen.dc(com, seg).value)); });
  return {worst};
}

range<volts> rms_range(const glass& sheet, const exposure& seen) {
  range<float> squares{INFINITY, 0};
  detail::for_each_crossing(sheet, [&](int com, int seg) {
    if (com >= seen.com_pins || seg >= seen.seg_pins || !seen.scanned[com]) return;
    const float square = detail::square_at(seen, seen.mean_square, com, seg);
    squares = {std::min(squares.min, square), std::max(squares.max, square)};
  });
  if (squares.min > squares.max) return {};
  return {{std::sqrt(double{squares.min})}, {std::sqrt(double{squares.max})}};
}

namespace detail {
namespace {

/// V² across a dot for one raster line, averaged over both polarities.
struct line_squares {
  double on = 0;
  double off = 0;

  line_squares(const rail_volts& rails, bool selected) {
    for (const polarity_rails& polarity : polarities) {
      const volts com = rails[selected ? polarity.com_selected : polarity.com_idle];
      on += std::pow((com - rails[polarity.seg_on]).value, 2) / polarities.size();
      off += std::pow((com - rails[polarity.seg_off]).value, 2) / polarities.size();
    }
  }

  /// Returns the sum over `lines` lines, with the SEG pin on for `lines_on` of them.
  double sum(double lines, double lines_on) const { return lines * off + lines_on * (on - off); }
};

/// Returns, for each crossing, the part of the grey period for which it is on.
std::vector<float> parts_on(const drive_pattern& pattern) {
  std::vector<float> parts(static_cast<std::size_t>(pattern.com_pins) * pattern.seg_pins);
  const float one_frame = 1.0F / pattern.frames.size();
  for (const dot_matrix& frame : pattern.frames) {
    const int rows = std::min(pattern.com_pins, static_cast<int>(frame.size()));
    for (int com = 0; com < rows; ++com) {
      // Noise would mispredict a branch on each dot.
      const float added[] = {0, one_frame};
      float* const row = parts.data() + com * pattern.seg_pins;
      for (unsigned seg = 0; seg < static_cast<unsigned>(pattern.seg_pins); ++seg)
        row[seg] += added[frame[com].words[seg / 64] >> seg % 64 & 1];
    }
  }
  return parts;
}

}  // namespace

void require_pins(int com_pins, int seg_pins) {
  if (std::min(com_pins, seg_pins) < 0 || std::max(com_pins, seg_pins) > pin_set::capacity) {
    throw std::invalid_argument{concat("a panel is driven by ", com_pins, " COM and ", seg_pins,
                                       " SEG pins, but takes 0 to ", pin_set::capacity,
                                       " of each")};
  }
}

exposure unexposed(int com_pins, int seg_pins) {
  require_pins(com_pins, seg_pins);
  exposure seen;
  seen.com_pins = com_pins;
  seen.seg_pins = seg_pins;
  seen.dots.resize(com_pins);
  seen.mean_square.resize(static_cast<std::size_t>(com_pins) * seg_pins);
  return seen;
}

void stack(exposure& seen, exposure below) {
  if (seen.com_pins == 0) {
    seen = std::move(below);
    return;
  }
  const bool lags = !seen.lagged_square.empty() || !below.lagged_square.empty();
  for (exposure* half : {&seen, &below}) {
    if (lags && half->lagged_square.empty()) half->lagged_square = half->mean_square;
    half->com_mean.resize(half->com_pins, NAN);
    half->seg_mean.resize(half->seg_pins, NAN);
  }
  const auto append = [](auto& to, const auto& more) {
    to.insert(to.end(), more.begin(), more.end());
  };
  append(seen.dots, below.dots);
  append(seen.mean_square, below.mean_square);
  append(seen.lagged_square, below.lagged_square);
  append(seen.com_mean, below.com_mean);
  append(seen.seg_mean, below.seg_mean);
  for (int com = 0; com < below.com_pins; ++com) {
    if (below.scanned[com]) seen.scanned.set(seen.com_pins + com);
  }
  seen.com_pins += below.com_pins;
  if (seen.frame_rate.value == 0) seen.frame_rate = below.frame_rate;
}

exposure expose(const drive_pattern& pattern) {
  exposure seen = unexposed(pattern.com_pins, pattern.seg_pins);
  if (pattern.lines <= 0 || pattern.frames.empty()) return seen;
  seen.scanned = pattern.scanned;
  if (pattern.frame_period.count() > 0) seen.frame_rate = {1 / in_seconds(pattern.frame_period)};

  const int segs = pattern.seg_pins;
  const std::vector<float> on = parts_on(pattern);
  std::vector<double> lines_on(segs);
  int line = 0;
  for (int com = 0; com < pattern.com_pins; ++com) {
    if (!pattern.scanned[com]) continue;
    // The greys repeat, so the period's last frame is also the one that has just ended.
    const dot_matrix& last_whole = pattern.frames.back();
    if (com < static_cast<int>(last_whole.size())) seen.dots[com] = last_whole[com];
    if (++line > pattern.lines) continue;  // The pin shares its line with one already counted.
    for (int seg = 0; seg < segs; ++seg) lines_on[seg] += on[com * segs + seg];
  }

  // A pin's mean, if it is on one pair of rails for a part of the time and else on another.
  const auto mean = [&](auto polarity_rails::*some, auto polarity_rails::*other, double part) {
    double sum = 0;
    for (const polarity_rails& each : polarities) {
      sum += (pattern.rails[each.*some] * part + pattern.rails[each.*other] * (1 - part)).value;
    }
    return static_cast<float>(sum / polarities.size());
  };
  for (int com = 0; com < pattern.com_pins; ++com) {
    seen.com_mean.push_back(mean(&polarity_rails::com_selected, &polarity_rails::com_idle,
                                 pattern.scanned[com] ? 1.0 / pattern.lines : 0));
  }
  for (const double lines : lines_on) {
    seen.seg_mean.push_back(
        mean(&polarity_rails::seg_on, &polarity_rails::seg_off, lines / pattern.lines));
  }
  if (!pattern.com_means.empty()) {
    seen.com_mean = pattern.com_means;
    seen.seg_mean = pattern.seg_means;
  }

  const line_squares selected{pattern.rails, true};
  const line_squares idle{pattern.rails, false};
  for (int com = 0; com < pattern.com_pins; ++com) {
    for (int seg = 0; seg < segs; ++seg) {
      const int dot = com * segs + seg;
      double sum = idle.sum(pattern.lines, lines_on[seg]);
      if (pattern.scanned[com]) sum += selected.sum(1, on[dot]) - idle.sum(1, on[dot]);
      seen.mean_square[dot] = static_cast<float>(std::max(0.0, sum / pattern.lines));
    }
  }
  return seen;
}

}  // namespace detail
}  // namespace lcdvp
