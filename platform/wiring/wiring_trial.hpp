// Replays the recorded pins of a master on a new display, wired in one way or another.
#pragma once

#include "models/seam/evidence.hpp"
#include "platform/wiring/wiring_search.hpp"

namespace lcdvp::platform {

struct wiring_trial {
  detail::outcome seen;
  std::vector<std::uint8_t> text;  ///< What went out with RS high, whatever the chip made of it.
  int instruction_oddness = 0;
  bool has_plain_start = false;
  bool took_text_as_sent = false;

  /// The first row of the glass that is not blank at the end.
  std::string first_row() const;
  /// Each character of good text adds 2, and one that is odd adds less.
  int legibility() const;
  bool has_legible_text() const;
  /// The chip got into the wired width and the glass's lines, and showed something.
  bool has_started() const;
};

/// A `patient` master waits until the chip is ready. Any master does so after it has polled.
wiring_trial try_wiring(const strobe_log& log, const wiring& wired, board lcd_board, bool patient);

struct working_wiring {
  wiring pins;
  wiring_trial trial;
  int oddness = 0;
  bool is_in_order = false;
};
/// The candidates that show something, likeliest first. If any has a port's pins in order, only
/// such are kept. Of those that show the same, one is.
std::vector<working_wiring> working_wirings(const strobe_log& log,
                                            const std::vector<wiring_candidate>& candidates,
                                            const board& lcd_board);

}  // namespace lcdvp::platform
