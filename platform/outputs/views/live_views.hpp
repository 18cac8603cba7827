// The recorders that show a run as it goes on, and pace it to real time.
#pragma once

#include <memory>
#include <string>

#include "platform/session/control_panel.hpp"
#include "platform/session/recorder.hpp"

namespace lcdvp::platform {

class live_view : public recorder {
 public:
  /// Call this before lines are printed on standard output during the run.
  virtual void clear_for_output() {}
  /// Call this after the run. It keeps the last picture up until the user dismisses it.
  virtual void wait_until_dismissed() {}
};

/// Both throw input_error if there is nowhere to draw. Closing the window requests a stop. The
/// panel may be null.
std::unique_ptr<live_view> make_window_view(const board& lcd_board, const std::string& title,
                                            control_panel* panel);
std::unique_ptr<live_view> make_terminal_view();

}  // namespace lcdvp::platform
