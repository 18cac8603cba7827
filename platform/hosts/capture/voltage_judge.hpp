// Turns the volts on one wire into levels, as a chip's input does.
#pragma once

#include "platform/hosts/capture/capture.hpp"

namespace lcdvp::platform {

/// A wire becomes high at VIH and low at VIL. In between it keeps its level, which is X at first.
class voltage_judge {
 public:
  voltage_judge(std::string channel, const capture_options& limits, capture& file)
      : channel_{std::move(channel)},
        input_levels_{limits.input_levels},
        highest_input_{limits.highest_input},
        file_{file} {}

  char level_at(picoseconds now, volts sample);
  /// Call this at the end. It tells the capture of pulses that fell short of their level.
  void finish();

 private:
  /// The wire has been past the middle of the two levels from `since` to `until`.
  struct excursion {
    picoseconds since{}, until{};
    volts furthest{};
  };

  void end_excursion();
  void check_highest(picoseconds now, volts sample);

  std::string channel_;
  range<volts> input_levels_;
  volts highest_input_;
  capture& file_;
  char level_ = 'x';
  bool was_high_ = false;
  std::optional<excursion> present_;
  std::optional<excursion> short_high_, short_low_;  ///< Each is the first of its kind.
  std::optional<wrong_high> first_above_;
  std::optional<picoseconds> above_since_;
  bool has_sound_high_ = false;
  bool has_overvoltage_ = false;
};

}  // namespace lcdvp::platform
