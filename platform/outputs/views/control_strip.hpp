// The buttons and encoders beneath the glass. Lengths are in dot pitches.
#pragma once

#include "platform/outputs/views/canvas.hpp"
#include "platform/session/control_panel.hpp"

namespace lcdvp::platform {

class control_strip {
 public:
  /// A button is one cap. An encoder is a cap for each direction, with its knob between them.
  struct cap {
    box place;
    control_panel::move move;
  };

  control_strip(std::vector<control_panel::entry> controls, double width);

  point size() const { return size_; }
  const std::vector<cap>& caps() const { return caps_; }
  const control_panel::entry& control_of(const cap& which) const {
    return controls_[which.move.control];
  }
  /// Returns whether the controls look different now.
  bool show(const std::vector<control_panel::entry>& controls);

  static constexpr double knob_room = 9;

 private:
  std::vector<control_panel::entry> controls_;
  std::vector<cap> caps_;
  point size_;
};

}  // namespace lcdvp::platform
