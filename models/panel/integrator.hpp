// The `line` and `pin` levels: measures the drive as it arrives, in O(COMs + SEGs) a raster line.
#pragma once

#include <vector>

#include <lcdvp/picture.hpp>

#include "models/panel/dc_meter.hpp"
#include "models/panel/line_state.hpp"
#include "models/panel/response.hpp"

namespace lcdvp::detail {

class line_integrator {
 public:
  /// With no new raster line for this long the scan has stopped, and each such window is a frame.
  static constexpr picoseconds window = std::chrono::milliseconds{25};
  /// A scan gets more time if it has shown pauses up to this long, as some do in standby.
  /// A pause in which all pins rest at one level is no part of a scan.
  static constexpr picoseconds slowest_line = std::chrono::milliseconds{500};

  line_integrator() : line_integrator{liquid_crystal{}} {}
  explicit line_integrator(const liquid_crystal& material) : response_{material} {}

  void set_material(const liquid_crystal& material) { response_.set_material(material); }

  /// The wires have stood at `levels` from the previous call until `now`. What stood for no time
  /// has no effect, so the order of changes within one timestamp does not matter.
  template <class Levels>
  void hold(const Levels& levels, picoseconds now) {
    if (now <= time_) return;
    line_.read(levels);
    hold_line(now - time_);
    time_ = now;
  }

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

  void hold_line(picoseconds left);
  picoseconds patience() const;
  void resize();
  void begin_line();
  void end_window();
  void drop_frame();
  void publish(bool recurred);
  void integrate(picoseconds length);

  int com_pins_ = 0;
  int seg_pins_ = 0;
  picoseconds time_{};
  picoseconds window_used_{};
  picoseconds line_began_{};
  picoseconds longest_line_{}, longest_line_before_{};  ///< Of this frame and the last.
  line_state line_;
  pin_set selected_;
  bool in_first_line_ = false;
  bool marked_ = false;   ///< The driver marks its first lines, so a recurring row ends no frame.
  bool whole_ = false;    ///< `current_` began as a frame did.
  bool stopped_ = true;   ///< A whole window has passed with no new line.
  bool resting_ = false;  ///< All pins are at one level, as in sleep.
  bool rested_ = false;   ///< The pins have rested since the last line began.
  bool last_recurred_ = false;  ///< `last_` is a frame of the scan, not a window.
  frame_sums current_, last_, before_last_;
  response response_;
  dc_meter dc_;
};

}  // namespace lcdvp::detail
