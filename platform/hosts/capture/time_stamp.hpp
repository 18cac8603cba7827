#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace lcdvp::platform {

/// A stamp has two parts, since one number cannot hold the nanoseconds of a date.
struct time_stamp {
  std::int64_t whole = 0;
  double rest = 0;
  bool in_seconds = false;  ///< The cell had a unit, or was a date or a time of day.

  long double operator-(const time_stamp& other) const {
    return static_cast<long double>(whole) - other.whole + rest - other.rest;
  }
};

/// A stamp is like "0.25", "250 ms", "14:22:07.25" or "2024-03-05T14:22:07.25+01:00".
std::optional<time_stamp> stamp_in(std::string_view cell);

std::optional<double> picoseconds_in_unit(std::string_view unit);

struct time_heading {
  std::optional<double> unit;  ///< In picoseconds.
  bool names_time = false;     ///< Like "Elapsed time", "t_us", "X [s]" or "microseconds".
  bool has_time_word = false;
  bool counts_samples = false;   ///< Like "Sample" or "Index".
  bool names_durations = false;  ///< Like "Delta time".
};

time_heading read_time_heading(std::string_view heading);

}  // namespace lcdvp::platform
