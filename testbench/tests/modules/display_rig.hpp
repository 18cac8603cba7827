// Helpers for the tests that watch a display from outside.
#pragma once

#include <cmath>

#include "testbench/tests/modules/initiator.hpp"

namespace lcdvp::testing {

/// An HD66712 with two lines scans 33 raster lines of 100 clocks, at 270 kHz.
inline sc_core::sc_time two_line_frame() { return {33 * 100 / 270e3, sc_core::SC_SEC}; }

/// A rig is a display with an initiator on its parallel socket.
struct display_rig {
  explicit display_rig(const board& module = boards::hd66712_16x2(), drive level = drive::frame)
      : lcd{sc_core::sc_gen_unique_name("lcd"), module, level} {
    cpu.socket.bind(lcd.parallel);
  }

  /// Turns an HD66712 on with two lines, writes the text, and lets the kernel catch up.
  void show(const std::string& text) {
    cpu.paced(0, {0x38, 0x0C});
    cpu.put(text);
    cpu.sync();
  }

  display<> lcd;
  initiator<> cpu{sc_core::sc_gen_unique_name("cpu")};
};

/// Returns the rows without their trailing blanks.
inline std::vector<std::string> trimmed(std::vector<std::string> rows) {
  for (std::string& row : rows) row.erase(row.find_last_not_of(' ') + 1);
  return rows;
}

/// Returns the RMS voltage of a lit dot at 1/33 duty and 1/6.7 bias.
inline double lit_rms(double drive_volts) {
  return drive_volts / 6.7 * std::sqrt((6.7 * 6.7 + 32) / 33);
}

}  // namespace lcdvp::testing
