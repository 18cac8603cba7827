// One display and one host for each variant and corner, side by side in one simulation.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "platform/results/results.hpp"
#include "platform/results/waiver.hpp"
#include "platform/results/waiver_file.hpp"
#include "platform/session/host.hpp"
#include "platform/session/recorder.hpp"

namespace lcdvp::platform {

struct text_check {
  int row = 1;
  std::string text;
  std::optional<picoseconds> time;  ///< Without a time, the check is made at the end of the run.
};

struct key_press {
  int kst = 0;
  int kin = 0;
  range<picoseconds> period;  ///< The key is released at the period's end, unless that is `never`.
};

struct session_options {
  /// The runs of a variant come one after another.
  std::vector<specimen> specimens{specimen{}};
  drive level = drive::frame;
  picoseconds quantum = std::chrono::milliseconds{1};
  /// With `never`, the run lasts until the host ends and `last_event` has passed.
  picoseconds limit = never;
  /// If set, closing the window is how the run is meant to end, and is no interruption.
  bool until_closed = false;
  std::vector<picoseconds> snapshots;
  std::vector<text_check> text_checks;
  std::vector<key_press> keys;
  std::vector<waiver> waivers;
  bool strict = false;
  bool doubts_head_start = false;  ///< Nobody gave it, and the variants differ in their resets.
  bool keeps_history = false;
  std::vector<stored_waiver> stored_waivers;
  bool writes_waivers = false;
  std::function<void(const specimen&, const access&)> trace;  ///< May be empty.
  /// `console` gets the bytes of the followed run, and may be empty.
  std::function<void(char)> console;
  std::vector<recorder*> recorders;

  /// The time of the latest snapshot or timed check, or zero if there is none.
  picoseconds last_observation() const;
  /// The time of `last_observation`, or that of the last key to move if it is later.
  picoseconds last_event() const;
};

/// Throws input_error unless the glass has that row of characters, counted from 1.
void require_row(const board& lcd_board, int row);
/// Throws input_error unless the board's chip scans keys.
void require_keys(const board& lcd_board);

/// SystemC elaborates once, so a process can call this once. Throws what a host throws.
session_result run_session(const board& lcd_board, const host_plan& plan,
                           const session_options& options);

}  // namespace lcdvp::platform
