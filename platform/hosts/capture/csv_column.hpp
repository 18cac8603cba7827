#pragma once

#include <string>
#include <vector>

#include "platform/hosts/capture/time_stamp.hpp"

namespace lcdvp::platform {

struct csv_column {
  enum class kind { channel, times, sample_numbers, durations, maybe_times };
  /// Like "db[7:0]", "db[7..0]", or an oscilloscope's port "D7-D0", which has no stem.
  struct bus_heading {
    std::optional<std::string> stem;
    int left = 0, right = 0;
  };

  std::string heading;
  std::string unit{};                      ///< From a row of units.
  std::optional<int> radix{};              ///< 0 is ASCII, or a radix that is in doubt.
  std::vector<std::string> first_cells{};  ///< Every column has as many.

  /// Works out the rest from the members above.
  void survey();

  kind holds = kind::channel;
  char decimal_mark = 0;              ///< 0 if nothing tells.
  std::optional<double> time_unit{};  ///< In picoseconds.
  std::vector<time_stamp> stamps{};   ///< Of the cells that have one.
  std::size_t rises = 0, falls = 0;
  bool whole = true;
  std::optional<double> volt_unit{};
  std::optional<bus_heading> bus{};
  std::size_t bus_width = 0;  ///< 0 also for a bus that is too wide to read.

  std::string name_of_bit(std::size_t bit) const;
  /// '0', '1', 'x' or 'z'. Throws input_error.
  char bit_in(std::string_view cell, std::size_t bit) const;
  /// Throws input_error if a mark in the cell may part the thousands.
  void require_one_reading(std::string_view cell, bool is_count = false) const;
};

}  // namespace lcdvp::platform
