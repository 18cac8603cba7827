// The `line` level: measures the drive as it arrives, in O(COMs + SEGs) a raster line.
#pragma once

#include <vector>

#include <lcdvp/picture.hpp>

namespace lcdvp::detail {

/// What is on the panel's wires. The pins of several drivers follow each other.
struct wire_levels {
  std::vector<drive_levels> com;
  std::vector<drive_levels> seg;
  rail_volts rails{};
};

class line_integrator {
 public:
  /// With no new raster line for this long the scan has stopped, and each such window is a frame.
  static constexpr picoseconds window = std::chrono::milliseconds{25};

  /// The wires have stood at `levels` from the previous call until `now`. What stood for no time
  /// has no effect, so the order of changes within one timestamp does not matter.
  void hold(const wire_levels& levels, picoseconds now);

  /// The dots and rate of the last whole frame, and V² over the last two: one of each polarity.
  exposure measured() const;

 private:
  /// A dot's integral of V² dt is its column's plus its own correction.
  struct frame_sums {
    std::vector<float> columns;
    std::vector<float> corrections;
    dot_matrix dots;
    pin_set scanned;
    picoseconds length{};

    void clear();
  };

  void resize(int com_pins, int seg_pins);
  void begin_line(const pin_set& selected);
  void end_window();
  void publish(bool recurred);
  void expand_segs(const wire_levels& levels);
  void integrate(const wire_levels& levels, picoseconds length);

  int com_pins_ = 0;
  int seg_pins_ = 0;
  picoseconds time_{};
  picoseconds window_used_{};
  pin_set selected_;
  pin_set segs_on_;
  std::vector<float> seg_volts_;
  bool stopped_ = true;         ///< a whole window has passed with no new line
  bool last_recurred_ = false;  ///< `last_` is a frame of the scan, not a window
  frame_sums current_, last_, before_last_;
};

}  // namespace lcdvp::detail
