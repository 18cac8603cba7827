// A recorder follows a run while it goes on: a waveform file, an animation or a live view.
#pragma once

#include <lcdvp/display.hpp>
#include <lcdvp/pins.hpp>

#include "models/seam/link.hpp"
#include "platform/session/time_keeper.hpp"

namespace lcdvp::platform {

using detail::bus_side, detail::link_listener;

/// A recorder follows the typical corner if there are several.
class recorder {
 public:
  virtual ~recorder() = default;

  /// Called during elaboration, inside the module of the `corner_run`.
  virtual void attach(any_display& lcd, time_keeper& time) = 0;
  /// Called like `attach`, for the display of each corner that is not followed.
  virtual void attach_other(any_display& /*lcd*/) {}

  virtual bool wants_pins() const { return false; }
  /// `time` may be ahead of the kernel, or up to a bus cycle behind it.
  virtual void pins_changed(picoseconds /*time*/, bus_side /*side*/, pin_levels /*levels*/) {}
  /// Called after `attach` if the host has a link. The result may be empty.
  virtual link_listener follow_link(std::uint32_t /*pins*/) { return nullptr; }
  virtual void reset_changed(picoseconds /*time*/, bool /*level*/) {}
  /// A debugger holds the run at `now`. Called many times a second until it goes on.
  virtual void stand_still(picoseconds /*now*/) {}

  /// Called in the host's thread, with the kernel at `end`. The display is not to be used after it.
  virtual void finish(picoseconds end) = 0;
};

}  // namespace lcdvp::platform
