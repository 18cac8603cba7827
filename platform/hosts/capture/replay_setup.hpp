// What is known about a capture before it is replayed.
#pragma once

#include "platform/hosts/capture/channel_finder.hpp"
#include "platform/hosts/capture/replay.hpp"

namespace lcdvp::platform {

struct replay_setup {
  replay_options options;
  capture_source source;
  board lcd_board;
  platform::wiring wiring{};
  picoseconds sample_period{};
  /// The rate that the user or the file gave. The edges must bear it out.
  std::optional<hertz> claimed_rate{};
  bool simulated = false;
  bool drives_reset = false;

  /// The capture that is returned has its channels tied to their pins.
  std::unique_ptr<capture> open() const;
  /// The variant of a run decides which volts are high.
  replay_setup for_run_on(const board& own) const;
};

/// Reads the start of the capture, for what its header does not say. Throws input_error.
replay_setup inspect_capture(const replay_options& options, const board& lcd_board);

bool resets(const pin_levels& levels);

}  // namespace lcdvp::platform
