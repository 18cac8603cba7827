// Which columns of a CSV hold its times, and in what unit. Nothing is guessed.
#pragma once

#include "platform/hosts/capture/csv_head.hpp"

namespace lcdvp::platform {

struct csv_time_base {
  /// Each times the columns after it. With none, each row is one sample.
  std::vector<std::size_t> columns;
  long double unit = 0;   ///< The picoseconds in a unit of those columns, or else in a row.
  bool is_count = false;  ///< A point or a comma in a time is then no decimal mark.
  time_stamp origin;
  std::size_t rows_before = 0;  ///< The rows before the origin, which are left out.
  std::optional<hertz> rate;
  std::vector<std::size_t> channel_columns;
};

/// Throws input_error, naming the doubt and the option that settles it.
csv_time_base find_time_base(const csv_head& head, const capture_options& options);

}  // namespace lcdvp::platform
