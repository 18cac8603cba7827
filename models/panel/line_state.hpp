// What stands on a panel's wires, in the form that is cheapest to integrate.
#pragma once

#include <vector>

#include <lcdvp/drive.hpp>

namespace lcdvp::detail {

/// The `line` level's signals. The pins of several drivers follow each other.
struct wire_levels {
  std::vector<drive_levels> com;
  std::vector<drive_levels> seg;
  rail_volts rails{};
};

/// Each pin has one voltage, which is NaN if it is open.
struct pin_volts {
  std::vector<float> com;
  std::vector<float> seg;
  bool first_line = false;

  float& at(std::size_t wire) { return wire < com.size() ? com[wire] : seg[wire - com.size()]; }
};

/// Throws std::invalid_argument if the levels name a rail that does not exist.
void expand(const wire_levels& levels, pin_volts& pins);

struct line_state {
  struct row {
    int com;
    float level;  ///< NaN if the pin is open.
  };

  int com_pins = 0;
  int seg_pins = 0;
  float common = 0;  ///< The level of most COM pins.
  std::vector<row> differing;
  std::vector<float> seg_volts;  ///< An open pin has 0.
  std::vector<float> seg_wired;  ///< A wired pin has 1, and an open one 0.
  pin_set selected;
  pin_set segs_on;
  bool first_line = false;

  void read(const wire_levels& levels);
  /// Works out from the voltages alone which rows are selected and which columns on.
  void read(const pin_volts& pins);

 private:
  void resize(int coms, int segs);

  pin_volts expanded_;  ///< Used while a rail is open.
};

}  // namespace lcdvp::detail
