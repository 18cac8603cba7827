// A capture as the master of a display. See docs/guides/captures.md.
#pragma once

#include <filesystem>

#include "platform/hosts/capture/capture.hpp"
#include "platform/input/script.hpp"
#include "platform/session/host.hpp"

namespace lcdvp::platform {

struct replay_options {
  std::filesystem::path file;  ///< "-" is standard input.
  std::optional<std::string> pins;
  link_wiring link;
  capture_options reading;  ///< The board decides its `input_levels`.
  bool exact = false;
  std::optional<script> init;  ///< The words that the firmware sent before the capture began.
  /// Gets values from 0 to 1. May be empty.
  std::function<void(double)> on_progress;
};

/// The plan's `wire` sets the bus from the pins. Throws input_error for a bad file or option.
host_plan replay_plan(const replay_options& options, const board& lcd_board);

}  // namespace lcdvp::platform
